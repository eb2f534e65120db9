// docs/speed.md describes the method.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Command } from "commander";
import { errorMessage } from "@/domain/errors/errors";
import { newToken } from "@/infra/tokens";
import { ADMIN, MANAGER } from "@/services/demo/sample-people";
import { benchCards } from "./cards";
import { report, seconds, timed } from "./figures";
import { benchPages } from "./pages";
import { benchPeople } from "./people";
import { benchPurge } from "./purge";
import { benchManager, benchMonthEnd, benchMonthFiles, benchPaying, benchQueries } from "./queries";
import { Server } from "./server";
import { Target } from "./target";
import { uploadLoad } from "./uploads";

interface Options {
  receipts: string;
  data?: string;
  postgres?: string;
  port: string;
  url?: string;
  key: string;
  chromium: string;
  only: string;
}

const UPLOADS = "uploads of 300 KB, 16 at once";

/** Returns the demo's password. A folder that is already filled is used as it is. */
async function fill(server: Server, folder: string, receipts: string): Promise<string> {
  const signIns = path.join(folder, "sign-ins.txt");
  if (!existsSync(signIns)) {
    const elapsed = await timed(async () =>
      writeFileSync(signIns, await server.command("demo", "--receipts", receipts)),
    );
    report(`demo --receipts ${receipts}`, seconds(elapsed));
  }
  return /password: (\S+)/.exec(readFileSync(signIns, "utf8"))?.[1] ?? "";
}

async function benchOwn(options: Options): Promise<void> {
  const folder = options.data ? path.resolve(options.data) : mkdtempSync(path.join(tmpdir(), "chitbook-bench-"));
  mkdirSync(folder, { recursive: true });
  const key = newToken();
  const server = new Server({
    DATA_DIR: folder,
    DATABASE_URL: options.postgres ?? "",
    PORT: options.port,
    API_KEY: key,
    RATE_LIMIT: "0",
  });
  const target = new Target(`http://127.0.0.1:${options.port}`, key);
  const peak = () => report("  peak memory of the web process", server.peakMemory());
  const password = await fill(server, folder, options.receipts);
  const asPerson = async (id: string) =>
    new Target(target.url, (await server.command("key", "create", "--employee-id", id)).trim());
  const parts: Record<string, () => Promise<unknown>> = {
    queries: async () => {
      await benchQueries(target);
      await benchManager(await asPerson(MANAGER.key));
    },
    pages: () => benchPages(target.url, options.chromium, password),
    run: () => benchMonthEnd(target).then(peak),
    cards: () => benchCards(target).then(peak),
    people: async () => benchPeople(await asPerson(ADMIN.key)),
    purge: async () => benchPurge(await asPerson(ADMIN.key), server),
    paying: () => benchPaying(target).then(peak),
    files: () => benchMonthFiles(target, ["csv", "xlsx", "zip", "pdf"]).then(peak),
    uploads: async () => report(UPLOADS, await uploadLoad(target)),
    reading: async () => report("  with reading on", await uploadLoad(target)),
    large: () =>
      uploadLoad(target, { size: 5 * 2 ** 20, atOnce: 32, forMs: 4000 })
        .then((line) => report("uploads of 5 MiB, 32 at once", line))
        .then(peak),
  };
  try {
    for (const [place, name] of options.only.split(",").entries()) {
      const part = parts[name];
      if (!part) throw new Error(`There is no part ${name}.`);
      const elapsed = await timed(() => server.start(name === "reading" ? 1 : 0));
      if (place === 0) report("a second start", seconds(elapsed));
      await part().finally(() => server.stop());
    }
  } finally {
    if (!options.data) rmSync(folder, { recursive: true, force: true });
  }
}

/** Another server may lack some of the routes. */
async function benchOther(target: Target): Promise<void> {
  report(UPLOADS, await uploadLoad(target));
  await benchQueries(target).catch((error: unknown) => report("other lists", `not measured: ${errorMessage(error)}`));
}

const program = new Command("bench")
  .option("--receipts <count>", "how many to fill the data folder with", "10000")
  .option("--data <folder>", "keep the data here, and use it again next time")
  .option("--postgres <url>", "an empty PostgreSQL database to use in place of SQLite")
  .option("--port <port>", "for the server that it starts", "3939")
  .option(
    "--only <parts>",
    "the parts to run, each on a fresh start; `paying`, `people` and `purge` change the data for good",
    "queries,pages,run,cards,files,uploads,reading,large",
  )
  .option("--url <url>", "load this server instead; it keeps the thousands of sample receipts")
  .option("--key <key>", "with --url, a finance key", "")
  .option("--chromium <path>", "the browser for the pages", "")
  .action((options: Options) => (options.url ? benchOther(new Target(options.url, options.key)) : benchOwn(options)));
await program.parseAsync().catch((error: unknown) => program.error(`error: ${errorMessage(error)}`));
process.exit();
