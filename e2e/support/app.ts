// The production build, started as an operator starts it, on a data folder and a loopback port of its own.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { freePort } from "../../scripts/free-port.mjs";
import { Backend, ON_ONE_MACHINE, backendSettings } from "./backends";
import { Caller } from "./caller";
import { copyTemplate, resetToTemplate, templateFor } from "./ready-company";

export const CLI = fileURLToPath(new URL("../../dist/cli.mjs", import.meta.url));

export const PASSWORD = "a sample password";

/** The settings that move a process's clock by some years. */
export const shiftedClock = (years) => ({
  NODE_OPTIONS: `--import=${new URL("clock.mjs", import.meta.url)}`,
  CLOCK_DAYS: String(years * 366),
});

export class App {
  folder = mkdtempSync(path.join(tmpdir(), "chitbook-e2e-"));
  serviceKey = `service-${randomUUID()}`;
  program = CLI;
  output = "";

  static async create(settings = {}) {
    const app = new App();
    const PORT = String(await freePort());
    app.env = {
      PATH: process.env.PATH,
      DATA_DIR: app.folder,
      API_KEY: app.serviceKey,
      PORT,
      WORKERS: "0",
      ECB_URL: `http://127.0.0.1:${PORT}/no-ecb-here`,
      ...(await backendSettings()),
      ...settings,
    };
    app.data = new Backend(app.env);
    app.url = `http://127.0.0.1:${PORT}`;
    app.nobody = new Caller(app.url, {});
    app.service = app.withKey(app.env.API_KEY);
    return app;
  }

  /** An app whose company has one admin. */
  static async createReady(settings) {
    const app = await App.create(settings);
    const isPostgres = Boolean(app.env.DATABASE_URL);
    app.template = await templateFor(isPostgres, () => App.create(isPostgres ? {} : ON_ONE_MACHINE));
    await copyTemplate(app.template, app);
    app.firstAdmin = Promise.resolve(app.withKey(app.template.adminKey));
    return app;
  }

  async reset() {
    await resetToTemplate(this.template, this);
    this.output = "";
    return this;
  }

  isRunning() {
    return this.server?.exitCode === null && this.server.signalCode === null;
  }

  spawn(args, env = {}) {
    return spawn(this.program, args, { cwd: this.folder, env: { ...this.env, ...env } });
  }

  async cli(args, { input = "", env = {} } = {}) {
    const child = this.spawn(args, env);
    child.stdin.end(input);
    const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "exit")]);
    return { code, stdout, stderr };
  }

  async start(env = {}) {
    this.output = "";
    this.server = this.spawn(["serve"], env);
    await new Promise((resolve, reject) => {
      for (const stream of [this.server.stdout, this.server.stderr]) {
        stream.on("data", (chunk) => (this.output += chunk).includes("is ready at") && resolve());
      }
      this.server.once("exit", () => reject(new Error(`The server stopped:\n${this.output}`)));
    });
    return this;
  }

  async stop(signal = "SIGTERM") {
    const { server } = this;
    if (!this.isRunning()) return server?.exitCode;
    server.kill(signal);
    return (await once(server, "exit"))[0];
  }

  async destroy() {
    await this.stop("SIGKILL");
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  withKey(key) {
    return new Caller(this.url, { "x-api-key": key });
  }

  /** Returns the new admin's key. */
  async addAdmin() {
    const details = ["--email", "root@example.com", "--name", "Sample Root", "--role", "admin"];
    await this.cli(["user", "add", "--employee-id", "root", ...details]);
    return (await this.cli(["key", "create", "--employee-id", "root"])).stdout.trim();
  }

  admin() {
    return (this.firstAdmin ??= this.addAdmin().then((key) => this.withKey(key)));
  }

  /** A new person, as a caller with their own key. */
  async person(role = "employee", name = `Sample ${role}`) {
    const admin = await this.admin();
    const id = `${role}-${randomUUID().slice(0, 8)}`;
    const email = `${id}@example.com`;
    const { link } = (await admin.mutate("people.invite", { employee_id: id, name, email, role })).body;
    const key = (await admin.mutate("keys.create", { employee_id: id, label: "test" })).body;
    return Object.assign(this.withKey(key.key), {
      id,
      name,
      email,
      keyId: key.id,
      token: new URL(link).searchParams.get("token"),
    });
  }

  /** Signs in as next-auth's own client does. */
  async signIn(email, password, headers = {}) {
    const cookiesOf = (answer) => answer.headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
    const csrf = await this.nobody.get("/api/auth/csrf");
    const body = new URLSearchParams({ email, password, csrfToken: csrf.body.csrfToken, json: "true" });
    const answer = await this.nobody.send("POST", "/api/auth/callback/credentials", body, {
      cookie: cookiesOf(csrf).join("; "),
      ...headers,
    });
    const cookies = [...cookiesOf(csrf), ...cookiesOf(answer)];
    return Object.assign(new Caller(this.url, { cookie: cookies.join("; ") }), {
      answer,
      cookies,
      csrfToken: csrf.body.csrfToken,
    });
  }

  /** Accepts a person's invitation, and signs them in. */
  async sessionOf(person) {
    await this.nobody.mutate("account.setPassword", { token: person.token, password: PASSWORD });
    return this.signIn(person.email, PASSWORD);
  }
}
