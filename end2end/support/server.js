// Starts the real executable on a folder of its own, and reads what it exports.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parse } from "csv-parse/sync";

export const ROOT = resolve(import.meta.dirname, "../..");
const BINARY = process.env.ORBITAL_STUDY ?? join(process.env.CARGO_TARGET_DIR ?? join(ROOT, "target"), "debug/orbital-study");
const ANALYSIS = process.env.ORBITAL_ANALYSIS ?? join(dirname(BINARY), "orbital-analysis");

export class Server {
  folder = "";

  /** Starts a server that stops when the test ends. */
  static start = (test, ...flags) => Server.startOn(test, undefined, ...flags);

  /** The same, on a copy of a database file if one is given. */
  static async startOn(test, database, ...flags) {
    const server = new Server();
    server.folder = mkdtempSync(join(tmpdir(), "orbital-"));
    server.data = join(server.folder, "data");
    server.flags = flags;
    if (database) cpSync(database, join(server.data, "orbital.sqlite"));
    test.after(async () => {
      await server.kill();
      rmSync(server.folder, { recursive: true, force: true });
    });
    await server.launch("127.0.0.1:0");
    return server;
  }

  /** After `kill`, starts again on the same port. */
  async launch(address = this.address) {
    this.process = spawn(BINARY, ["serve", "--data", this.data, "--listen", address, ...this.flags]);
    this.output = "";
    this.log = "";
    this.process.stderr.on("data", (text) => (this.log += text));
    this.address = await new Promise((resolve, reject) => {
      this.process.stdout.on("data", (text) => {
        const found = (this.output += text).match(/Listening on (\S+)\n/);
        if (found) resolve(found[1]);
      });
      this.process.on("error", reject).on("exit", () => reject(new Error(`the server stopped: ${this.log}`)));
    });
    this.url = `http://${this.address}`;
  }

  async kill() {
    if (this.process.exitCode !== null || this.process.signalCode) return;
    this.process.kill("SIGKILL");
    await once(this.process, "exit");
  }

  /** Runs a subcommand on this server's data. */
  command(...words) {
    return execFileSync(BINARY, [...words, "--data", this.data], { encoding: "utf8", stdio: "pipe" });
  }

  simulate(...words) {
    return execFileSync(BINARY, ["simulate", "--url", this.url, ...words], { encoding: "utf8", stdio: "pipe" });
  }

  /** Writes an example, and gives its folder. */
  init(example) {
    execFileSync(BINARY, ["init", join(this.folder, example), "--example", example]);
    return join(this.folder, example);
  }

  /** Publishes and opens a study from the text of its study.toml and its other files by name, and gives its link. */
  publish(slug, toml = "", files = {}) {
    const file = join(this.folder, "studies", slug, "study.toml");
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `slug = "${slug}"\ntitle = "Test study"\n${toml}`);
    for (const [name, content] of Object.entries(files)) writeFileSync(join(dirname(file), name), content);
    this.command("publish", file);
    return `${this.url}/s/${slug}`;
  }

  /** Whether the pattern, in ASCII, is anywhere in the bytes of the data folder. */
  holds(pattern) {
    const files = readdirSync(this.data, { withFileTypes: true }).filter((entry) => entry.isFile());
    return files.some(({ name }) => readFileSync(join(this.data, name), "latin1").search(pattern) >= 0);
  }

  /** Makes the report of a study's live runs, and gives its results.json. */
  report(slug) {
    const [tables, out] = ["export-", "report-"].map((name) => mkdtempSync(join(this.folder, name)));
    this.command("export", "--out", tables, "--study", slug);
    execFileSync(ANALYSIS, ["report", tables, "--out", out], { stdio: "pipe" });
    return JSON.parse(readFileSync(join(out, "results.json"), "utf8"));
  }

  /** Exports a study, and gives a function that reads one of its tables. */
  export(slug = "orbital", kind = "live") {
    const out = mkdtempSync(join(this.folder, "export-"));
    this.command("export", "--out", out, "--study", slug, "--kind", kind);
    return (table) => readTable(readFileSync(join(out, `data/study-${slug.replaceAll("-", "")}_table-${table}_data.csv`)));
  }
}

export const readTable = (bytes) => parse(bytes, { bom: true, columns: true });
