// Scores the reader on folders of receipts with known values. docs/reading.md describes the method.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { localDay } from "@/domain/dates/calendar";
import { errorMessage } from "@/domain/errors/errors";
import { decimalPlacesOf } from "@/domain/reading/bill";
import { numbersIn } from "@/domain/reading/printed-amounts";
import { signedIn } from "@/domain/reading/reading";
import { isSamePaper, paperKeys, type Pictured } from "@/domain/reading/same-paper";
import { tasks } from "@/infra/decoder/tasks";
import { pictureOf } from "@/infra/pictures/picture";
import { installRoot } from "@/infra/shared";
import { sourceAt } from "@/services/reading/read-file";
import { ALTERATIONS } from "./alterations";
import { percentile, report } from "./figures";
import { FIELDS, isRight, labelsIn, type Field, type Labels } from "./labels";
import { flagsOn } from "./overclaims";

installRoot(path.resolve(fileURLToPath(import.meta.url), "../.."));

interface Options {
  copies: boolean;
  misses?: boolean;
}

const share = (count: number, of: number) => `${((100 * count) / Math.max(of, 1)).toFixed(1)}% (${count} of ${of})`;

async function readOne(file: string) {
  const started = performance.now();
  const { reading, pictureHash } = await tasks.read({ file: await sourceAt(file), today: localDay(new Date()) });
  const { amount, details } = reading;
  const values = {
    ...reading,
    expense_date: reading.expenseDate,
    amount: signedIn(details, amount),
    tax: signedIn(details, details.tax),
  };
  return { ...reading, values, pictureHash, ms: performance.now() - started };
}
type Result = Awaited<ReturnType<typeof readOne>> & { labels: Labels };

const missesOf = (field: Field, some: Result[]) =>
  some.filter((one) => !isRight(field, one.values[field], one.labels[field] ?? ""));

function reportTotals(labelled: Result[]): void {
  const misses = missesOf("amount", labelled);
  report("amount given and wrong", share(misses.filter(({ amount }) => amount !== null).length, labelled.length));
  const certain = labelled.filter(({ isTotalCertain }) => isTotalCertain);
  report("amount certain and wrong", share(missesOf("amount", certain).length, certain.length));
  const recognised = misses.filter(({ text, currency, labels }) =>
    numbersIn(text, decimalPlacesOf(currency)).some((one) => Number(one) === Math.abs(Number(labels.amount))),
  );
  report("amount not recognised; not chosen", `${misses.length - recognised.length}; ${recognised.length}`);
}

function reportFields(results: Result[], options: Options): void {
  for (const field of FIELDS) {
    const labelled = results.filter(({ labels }) => labels[field]);
    if (labelled.length === 0) continue;
    const misses = missesOf(field, labelled);
    report(`${field} right`, share(labelled.length - misses.length, labelled.length));
    for (const miss of options.misses ? misses : [])
      report(`  ${miss.labels.file}`, `${miss.values[field]}, not ${miss.labels[field]}`);
    if (field === "amount") reportTotals(labelled);
  }
}

function reportClaims(results: Result[], options: Options): void {
  const tried = results.flatMap((one) => {
    const flags = flagsOn(one, one.labels);
    return flags ? { ...flags, file: one.labels.file } : [];
  });
  const caught = tried.flatMap((one) => one.caught);
  const flagged = tried.filter((one) => one.isTrueFlagged);
  report("overclaims flagged", share(caught.filter(Boolean).length, caught.length));
  report("true claims flagged", share(flagged.length, tried.length));
  if (options.misses && flagged.length > 0) console.log(`  ${flagged.map(({ file }) => file).join(" ")}`);
}

const isFlagged = (a: Pictured, b: Pictured) =>
  paperKeys(a).some((key) => paperKeys(b).includes(key)) && isSamePaper(a, b);

function reportFalseAlarms(part: Result[], all: Result[], options: Options): void {
  // A folder may have one paper twice, with labels that are spelt or filled in differently.
  const differ = (a: Result, b: Result) =>
    FIELDS.some((field) => a.labels[field] && b.labels[field] && !isRight(field, a.labels[field], b.labels[field]));
  const confused = part.filter((one) => all.some((other) => differ(one, other) && isFlagged(one, other)));
  report("different receipts flagged", share(confused.length, part.length));
  if (options.misses && confused.length > 0) console.log(`  ${confused.map(({ labels }) => labels.file).join(" ")}`);
}

async function reportCopies(results: Result[], options: Options): Promise<void> {
  const folder = await mkdtemp(path.join(tmpdir(), "chitbook-bench-"));
  const copyPath = path.join(folder, "copy.jpg");
  let found = 0;
  for (const [name, alter] of Object.entries(ALTERATIONS)) {
    const missed = [];
    for (const original of results) {
      const picture = await pictureOf(await sourceAt(original.labels.path), 1, { width: 2000, height: 4000 });
      await (await alter(picture)).toFile(copyPath);
      if (!isFlagged(await readOne(copyPath), original)) missed.push(original.labels.file);
    }
    found += results.length - missed.length;
    report(`copies flagged, ${name}`, share(results.length - missed.length, results.length));
    if (options.misses && missed.length > 0) console.log(`  ${missed.join(" ")}`);
  }
  report("copies flagged, all", share(found, results.length * Object.keys(ALTERATIONS).length));
  await rm(folder, { recursive: true });
}

async function bench(folder: string, options: Options): Promise<void> {
  const results: Result[] = [];
  for (const labels of await labelsIn(folder)) results.push({ labels, ...(await readOne(labels.path)) });
  console.log(`\n${path.basename(folder)}`);
  report(
    "median time, warm",
    `${(
      percentile(
        results.slice(1).map(({ ms }) => ms),
        0.5,
      ) / 1000
    ).toFixed(2)} s`,
  );
  report("peak memory so far", `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
  for (const isAside of [false, true]) {
    const part = results.filter(({ labels }) => labels.isAside === isAside);
    if (part.length === 0) continue;
    if (part.length < results.length) console.log(`\n${path.basename(folder)}, ${isAside ? "set aside" : "tuned on"}`);
    // Whoever sees a miss will tune on it.
    const shown = { ...options, misses: options.misses && !isAside };
    reportFields(part, shown);
    reportClaims(part, shown);
    reportFalseAlarms(part, results, shown);
    if (options.copies && (isAside || options.misses || part.length === results.length))
      await reportCopies(part, shown);
  }
}

const program = new Command("bench:reading")
  .argument("<folders...>", "each with receipts and their labels.tsv")
  .option("--no-copies", "skip the altered copies, which take five times as long")
  .option("--misses", "list each miss, except in the part that is set aside")
  .action(async (folders: string[], options: Options) => {
    for (const folder of folders) await bench(folder, options);
  });
await program.parseAsync().catch((error: unknown) => program.error(`error: ${errorMessage(error)}`));
