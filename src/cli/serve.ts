import { setFlagsFromString } from "node:v8";
import { Option, type Command } from "commander";
import { listen } from "@/api/server/listen";
import { counted } from "@/domain/text/text";
import { settings } from "@/infra/settings";
import { startWorkers } from "@/jobs/workers";
import { setupLink } from "@/services/sign-in/first-admin";
import { withData } from "./with-data";

const MIN_API_KEY_LENGTH = 24;

const stopSignal = () =>
  new Promise<void>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });

async function serve({ dev = false }: { dev?: boolean }): Promise<void> {
  const { API_KEY, APP_NAME, APP_URL } = settings();
  if (API_KEY && API_KEY.length < MIN_API_KEY_LENGTH) {
    console.warn(`Warning: API_KEY is short and can be guessed. Use at least ${MIN_API_KEY_LENGTH} random characters.`);
  }
  // On a large machine V8 lets the heap grow to four times the live data before it collects garbage.
  setFlagsFromString("--heap-growing-percent=100");
  const stopped = stopSignal();
  const link = await setupLink();
  const close = await listen(dev);
  const stopWorkers = startWorkers(settings().WORKERS);
  console.log(
    `${APP_NAME} is ready at ${APP_URL}${link ? `\nCreate the first admin with this one-time link:\n\n  ${link}\n` : ""}`,
  );
  await stopped;
  await Promise.all([close(), stopWorkers()]);
}

async function work(): Promise<void> {
  const stopped = stopSignal();
  // The worker may share its settings with a server that has WORKERS=0, so it runs at least one job at a time.
  const count = Math.max(1, settings().WORKERS);
  const stopWorkers = startWorkers(count);
  console.log(`The worker is ready, and runs ${counted(count, "job")} at a time.`);
  await stopped;
  await stopWorkers();
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("run the app and its background jobs")
    .addOption(new Option("--dev", "compile pages as they change").hideHelp())
    .action(withData(serve))
    // Next.js keeps handles open.
    .hook("postAction", () => process.exit());
  program.command("worker").description("run the background jobs alone").action(withData(work));
}
