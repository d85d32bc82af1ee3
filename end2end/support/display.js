// An X server without a monitor, for browsers that need a real window.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Without mouse bindings, for which a window manager holds clicks back. */
const OPENBOX = `<openbox_config xmlns="http://openbox.org/3.4/rc"><mouse/><keyboard/>
<applications><application class="*"><decor>no</decor><maximized>yes</maximized><focus>yes</focus></application></applications></openbox_config>`;

export async function freePort() {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Gives the environment of programs on it, the file that holds its pixels, and what ends it. */
export async function startDisplay() {
  const folder = mkdtempSync(join(tmpdir(), "orbital-display-"));
  const flags = ["-displayfd", "1", "-screen", "0", "1280x1024x24", "-fbdir", folder, "-nocursor", "-nolisten", "tcp"];
  const server = spawn("Xvfb", flags, { stdio: ["ignore", "pipe", "ignore"] });
  const [number] = await once(server.stdout, "data");
  const env = { ...process.env, DISPLAY: `:${String(number).trim()}`, XDG_CACHE_HOME: folder, XDG_DATA_HOME: folder, NO_AT_BRIDGE: "1" };
  writeFileSync(join(folder, "rc.xml"), OPENBOX);
  const manager = spawn("openbox", ["--config-file", join(folder, "rc.xml"), "--startup", "echo"], { env, stdio: ["ignore", "pipe", "ignore"] });
  await once(manager.stdout, "data");
  const stop = async () => {
    manager.kill();
    server.kill();
    await once(server, "exit");
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  return { env, pixels: join(folder, "Xvfb_screen0"), stop };
}
