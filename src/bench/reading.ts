// Scores the reader on a folder of receipts with a labels.tsv. docs/reading.md describes the method.
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { Command } from "commander";
import { localDay } from "@/domain/dates/calendar";
import { errorMessage } from "@/domain/errors/errors";
import { isSamePaper, paperKeys, type Paper } from "@/domain/reading/same-paper";
import { editDistance, fold } from "@/domain/text/text";
import { pictureOf } from "@/infra/pictures/picture";
import { tasks } from "@/infra/decoder/tasks";
import { sourceAt } from "@/services/reading/read-file";
import { ALTERATIONS } from "./alterations";
import { percentile, report } from "./figures";

const FIELDS = ["merchant", "expense_date", "amount", "currency"] as const;
type Field = (typeof FIELDS)[number];
type Labels = Partial<Record<Field | "file", string>>;

const share = (count: number, of: number) => `${((100 * count) / Math.max(of, 1)).toFixed(1)}% (${count} of ${of})`;

async function labelsIn(folder: string): Promise<Labels[]> {
  const text = await readFile(path.join(folder, "labels.tsv"), "utf8");
  const [names = [], ...rows] = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
  return rows.map((cells) => Object.fromEntries(names.map((name, column) => [name, cells[column]])));
}

function isRight(field: Field, read: string | null, label: string): boolean {
  if (read === null || field === "expense_date" || field === "currency") return read === label;
  if (field === "amount") return Number(read) === Number(label);
  const [short = "", long = ""] = [read, label]
    .map((name) => fold(name).replace(/[^\p{L}\p{N}]/gu, ""))
    .sort((a, b) => a.length - b.length);
  return (short.length >= 4 && long.includes(short)) || editDistance(short, long) <= long.length / 5;
}

async function readOne(file: string) {
  const started = performance.now();
  const { reading, pictureHash } = await tasks.read({ file: await sourceAt(file), today: localDay(new Date()) });
  return { ...reading, expense_date: reading.expenseDate, pictureHash, file, ms: performance.now() - started };
}
type Result = Awaited<ReturnType<typeof readOne>> & { labels: Labels };

function reportFields(results: Result[], listsMisses: boolean): void {
  const missesOf = (field: Field, some: Result[]) =>
    some.filter((one) => !isRight(field, one[field], one.labels[field] ?? ""));
  for (const field of FIELDS) {
    const labelled = results.filter(({ labels }) => labels[field]);
    const misses = missesOf(field, labelled);
    if (labelled.length > 0) report(`${field} right`, share(labelled.length - misses.length, labelled.length));
    for (const miss of listsMisses ? misses : [])
      report(`  ${miss.labels.file}`, `${miss[field]}, not ${miss.labels[field]}`);
    if (field !== "amount") continue;
    report("amount given and wrong", share(misses.filter(({ amount }) => amount !== null).length, labelled.length));
    const certain = labelled.filter(({ isTotalCertain }) => isTotalCertain);
    report("amount certain and wrong", share(missesOf(field, certain).length, certain.length));
  }
}

const isFlagged = (a: Paper, b: Paper) => paperKeys(a).some((key) => paperKeys(b).includes(key)) && isSamePaper(a, b);

async function reportCopies(results: Result[], listsMisses: boolean): Promise<void> {
  const folder = await mkdtemp(path.join(tmpdir(), "chitbook-bench-"));
  const copyPath = path.join(folder, "copy.jpg");
  let found = 0;
  for (const [name, alter] of Object.entries(ALTERATIONS)) {
    const missed = [];
    let sameTotals = 0;
    for (const original of results) {
      await (
        await alter(await pictureOf(await sourceAt(original.file), 1, { width: 2000, height: 4000 }))
      ).toFile(copyPath);
      const copy = await readOne(copyPath);
      if (!isFlagged(copy, original)) missed.push(original.labels.file);
      if (copy.amount === original.amount) sameTotals++;
    }
    found += results.length - missed.length;
    report(
      `copies flagged, ${name}`,
      `${share(results.length - missed.length, results.length)}; same total in ${sameTotals}`,
    );
    if (listsMisses && missed.length > 0) console.log(`  ${missed.join(" ")}`);
  }
  report("copies flagged, all", share(found, results.length * Object.keys(ALTERATIONS).length));
  await rm(folder, { recursive: true });
}

async function bench(folder: string, options: { copies: boolean; misses?: boolean }): Promise<void> {
  const results: Result[] = [];
  for (const labels of await labelsIn(folder))
    results.push({ labels, ...(await readOne(path.join(folder, labels.file ?? ""))) });
  reportFields(results, options.misses === true);
  const warm = results.slice(1).map(({ ms }) => ms);
  report("median time, warm", `${(percentile(warm, 0.5) / 1000).toFixed(2)} s`);
  report("peak memory", `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);

  const differ = (a: Result, b: Result) => FIELDS.some((field) => a.labels[field] !== b.labels[field]);
  const confused = results.filter((one) => results.some((other) => differ(one, other) && isFlagged(one, other)));
  report("different receipts flagged", share(confused.length, results.length));
  if (options.misses && confused.length > 0) console.log(`  ${confused.map(({ labels }) => labels.file).join(" ")}`);
  if (options.copies) await reportCopies(results, options.misses === true);
}

const program = new Command("bench:reading")
  .argument("<folder>", "receipts and their labels.tsv")
  .option("--no-copies", "skip the altered copies, which take five times as long")
  .option("--misses", "list each miss")
  .action(bench);
await program.parseAsync().catch((error: unknown) => program.error(`error: ${errorMessage(error)}`));
