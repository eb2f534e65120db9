import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("cli.mjs", import.meta.url));
const LAUNCHER = fileURLToPath(new URL("../scripts/launch.mjs", import.meta.url));

/** The production build on a data folder of its own. It runs there, so that no .env of a real installation reaches it. */
export class Server {
  private child?: ChildProcess;

  constructor(private readonly env: Record<string, string> & { DATA_DIR: string }) {}

  private spawn(script: string, args: string[], more: Record<string, string> = {}) {
    const env = { NODE_ENV: "production" as const, LOG_LEVEL: "warn", ...this.env, ...more };
    return spawn(process.execPath, [script, ...args], { cwd: env.DATA_DIR, env, stdio: ["ignore", "pipe", "inherit"] });
  }

  async command(...args: string[]): Promise<string> {
    const child = this.spawn(CLI, args);
    const [output] = await Promise.all([text(child.stdout), once(child, "exit")]);
    if (child.exitCode !== 0) throw new Error(`chitbook ${args.join(" ")} failed.`);
    return output;
  }

  /** As `npm start` does it. */
  async start(workers: number): Promise<void> {
    const child = (this.child = this.spawn(LAUNCHER, ["serve"], { WORKERS: String(workers) }));
    await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
    if (child.exitCode !== null) throw new Error("The server did not start.");
  }

  async stop(): Promise<void> {
    if (this.child?.kill()) await once(this.child, "exit");
  }

  peakMemory(): string {
    const file = `/proc/${this.child?.pid}/status`;
    return existsSync(file)
      ? `${Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(file, "utf8"))?.[1]) / 1024)} MB`
      : "measured on Linux only";
  }
}
