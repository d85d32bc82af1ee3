// Behind nginx and Caddy, under a sub-path and with TLS, as docs/deployment.md sets it up.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { findProgram, launch, openPage } from "./support/browser.js";
import { freePort } from "./support/display.js";
import { download, follow, press, setUp } from "./support/researcher.js";
import { ROOT, Server, readTable } from "./support/server.js";
import { SMALL, finish } from "./support/small-study.js";

const NGINX = findProgram(["nginx"], ["/usr/sbin/nginx"]);
const CADDY = findProgram(["caddy"]);
const browser = await launch();
after(() => browser.close());

const documented = (language) => readFileSync(join(ROOT, "docs/deployment.md"), "utf8").match(`\`\`\`${language}\n([^\`]+)`)[1];

function makeCertificate(folder) {
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem";
  execFileSync("openssl", request.split(" "), { cwd: folder, stdio: "ignore" });
}

async function awaitProxy(t, proxy, port) {
  t.after(() => proxy.kill("SIGKILL"));
  for (let tries = 0; tries < 200; tries++) {
    const socket = connect(port, "127.0.0.1");
    if (await once(socket, "connect").then(() => socket.end(), () => sleep(50))) return;
  }
}

/** With a certificate of its own, so that it asks no authority, and without its administration port. */
function startCaddy(t, { folder, url }, port) {
  makeCertificate(folder);
  const site = documented("caddy").replace("uni.example {", `https://:${port} {\nbind 127.0.0.1\ntls cert.pem key.pem`).replace("127.0.0.1:3000", url);
  writeFileSync(join(folder, "Caddyfile"), `{\nadmin off\nauto_https off\n}\n${site}`);
  const env = { ...process.env, XDG_CONFIG_HOME: folder, XDG_DATA_HOME: folder };
  return awaitProxy(t, spawn(CADDY, ["run"], { cwd: folder, env, stdio: "ignore" }), port);
}

function startNginx(t, folder, port, location) {
  makeCertificate(folder);
  const scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${name};`).join(" ");
  const site = `listen 127.0.0.1:${port} ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem; ${location} location / { return 404; }`;
  const config = `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${scratch} server { ${site} } }`;
  writeFileSync(join(folder, "nginx.conf"), config);
  return awaitProxy(t, spawn(NGINX, ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], { stdio: "inherit" }), port);
}

const nginxWith = (path) => (t, { folder, url }, port) =>
  startNginx(t, folder, port, documented("nginx").replace("http://127.0.0.1:3000", url + path).replace("http://127.0.0.1:3000", url));
const PROXIES = [["nginx passes the path on", NGINX, nginxWith("")], ["nginx cuts the path off", NGINX, nginxWith("/")], ["Caddy stands in front", CADDY, startCaddy]];

for (const [name, program, startProxy] of PROXIES) {
  test(`everything follows --public-url when ${name}`, { skip: !program && "the proxy is not installed" }, async (t) => {
    const port = await freePort();
    const base = `https://127.0.0.1:${port}/lab/`;
    const server = await Server.start(t, "--public-url", base);
    server.publish("small", SMALL);
    await startProxy(t, server, port);

    const page = await openPage(t, browser, { ignoreHTTPSErrors: true });
    const strays = [];
    page.on("response", (response) => (response.status() >= 400 || !response.url().startsWith(base)) && strays.push(response.url()));
    await finish(page, `${base}s/small`);
    assert.ok(await page.evaluate(() => crossOriginIsolated));
    await setUp(page, server);
    await follow(page, "Test study");
    await follow(page, "Recruitment");
    await press(page, "Make links");
    assert.ok(readTable(await download(page, "Download CSV"))[0].link.startsWith(`${base}s/small?link=`));
    await follow(page, "Results");
    assert.equal(String((await download(page, "Download the export")).subarray(0, 2)), "PK");
    assert.deepEqual(strays, []);
    assert.ok((await page.context().cookies()).every((cookie) => cookie.secure && cookie.path.startsWith("/lab/")));
    assert.equal((await page.request.get(`${base}s/small/simulation`)).status(), 403);
    assert.equal(server.export("small")("trials").length, 2);
  });
}

test("a bare proxy_pass gives no one the right answers, and simulate still works", { skip: !NGINX && "nginx is not installed" }, async (t) => {
  const [server, port] = [await Server.start(t), await freePort()];
  const locations = `location /s/ { proxy_pass ${server.url}; }
    location /new/ { proxy_pass ${server.url}/; proxy_http_version 1.1; proxy_set_header Connection ""; }`;
  server.publish("small", SMALL);
  await startNginx(t, server.folder, port, locations);
  const { request } = await openPage(t, browser, { ignoreHTTPSErrors: true });
  for (const home of ["/s/small", "/new/s/small"].map((path) => `https://127.0.0.1:${port}${path}`)) {
    assert.equal((await request.get(home)).status(), 200);
    const refusal = await request.get(`${home}/simulation`);
    const headers = { "user-agent": "orbital-study simulate", "orbital-simulation-port": refusal.headers()["orbital-simulation-port"] };
    const form = { code: "A".repeat(20), version: 1, confirm0: "on" };
    const replies = [refusal, await request.get(`${home}/simulation`, { headers }), await request.post(`${home}/consent?simulated=1`, { headers, form })];
    assert.deepEqual(replies.map((reply) => reply.status()), [403, 403, 403]);
  }
  assert.match(server.simulate("--study", "small", "--participants", "2"), /2 finished/);
});
