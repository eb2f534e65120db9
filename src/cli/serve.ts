import { setFlagsFromString } from "node:v8";
import { Option, type Command } from "commander";
import { listen } from "@/api/server/listen";
import { counted } from "@/domain/text/text";
import { settings } from "@/infra/settings";
import { startWorkers } from "@/jobs/workers";
import { setupLink } from "@/services/sign-in/first-admin";
import { withData } from "./with-data";

const SHORT_KEY = 24;

const stopSignal = () =>
  new Promise<void>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, resolve);
  });

async function serve({ dev = false }: { dev?: boolean }): Promise<void> {
  const { API_KEY, APP_NAME, APP_URL } = settings();
  if (API_KEY && API_KEY.length < SHORT_KEY) {
    console.warn(`Warning: API_KEY is short and can be guessed. Use at least ${SHORT_KEY} random characters.`);
  }
  // On a large machine V8 lets garbage grow to four times what is live before it collects.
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
  // WORKERS=0 is meant for the server that shares these settings.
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
