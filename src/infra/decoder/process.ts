import { fork, type ChildProcess } from "node:child_process";
import { constants, getPriority, setPriority } from "node:os";
import path from "node:path";
import { installRoot } from "../shared";
import { TASK_TIMEOUT_MS } from "./limits";
import type { Answer, TaskInput, TaskName, TaskResult } from "./tasks";

const IDLE_MS = 120_000;

/** Decodes files one at a time in a child process. After a hang or a crash, the next task gets a new process. */
export class Decoder {
  private child?: ChildProcess;
  private idle?: NodeJS.Timeout;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly script = path.join(installRoot(), "dist", "decoder.mjs"),
    private readonly timeoutMs = TASK_TIMEOUT_MS,
  ) {}

  /** Never rejects: a timeout or a crash resolves to `{ error }`. */
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<Answer<TaskResult<Name>>> {
    const answer = this.queue.then(() => this.ask<TaskResult<Name>>({ name, input }));
    this.queue = answer;
    return answer;
  }

  stop(): void {
    clearTimeout(this.idle);
    this.child?.kill("SIGKILL");
    this.child = undefined;
  }

  private start(): ChildProcess {
    const child = fork(this.script, {
      serialization: "advanced",
      execArgv: [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
      env: { NODE_ENV: "production", ORT_DISABLE_TELEMETRY: "1", MALLOC_ARENA_MAX: "2" },
    });
    // Lower the priority right after the fork: on Linux it is per thread, and only threads started later inherit it.
    // Do not use the lowest priority, which starves the decoder into a timeout on a busy machine.
    if (child.pid) setPriority(child.pid, Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
    // An idle decoder must not keep the parent alive. During a task, the timeout's timer does that.
    child.unref();
    child.channel?.unref();
    const forget = () => void (this.child === child && (this.child = undefined));
    return child.on("exit", forget).on("error", forget);
  }

  private ask<Result>(task: object): Promise<Answer<Result>> {
    clearTimeout(this.idle);
    const child = (this.child ??= this.start());
    return new Promise((resolve) => {
      const settle = (answer: Answer<Result>) => {
        clearTimeout(deadline);
        child.off("message", settle).off("exit", crashed).off("error", crashed);
        // Replace the process after an unexpected error, because its native libraries may be in a corrupt state.
        if ("error" in answer) this.stop();
        else this.idle = setTimeout(() => this.stop(), IDLE_MS).unref();
        resolve(answer);
      };
      const crashed = () => settle({ error: "The decoder crashed." });
      const deadline = setTimeout(
        () => settle({ error: `Decoding took over ${this.timeoutMs / 1000} s.` }),
        this.timeoutMs,
      );
      child.on("message", settle).on("exit", crashed).on("error", crashed).send(task);
    });
  }
}
