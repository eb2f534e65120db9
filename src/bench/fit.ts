// Fits the weights that choose a receipt's total, on all but the receipts that are set aside.
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { localDay } from "@/domain/dates/calendar";
import { errorMessage } from "@/domain/errors/errors";
import { billIn } from "@/domain/reading/bill";
import { rowsOf } from "@/domain/reading/interpret";
import { SIGNS, candidatesIn } from "@/domain/reading/total-candidates";
import { optionsOf } from "@/domain/reading/total";
import { pagesOf } from "@/infra/reading/pages";
import { installRoot } from "@/infra/shared";
import { sourceAt } from "@/services/reading/read-file";
import { report } from "./figures";
import { labelsIn, type Labels } from "./labels";
import { crossValidated, fitted, type Example } from "./logistic";

const root = installRoot(path.resolve(fileURLToPath(import.meta.url), "../.."));

async function exampleOf({ path: file, amount }: Labels): Promise<Example> {
  const pages = await pagesOf(await sourceAt(file), localDay(new Date()));
  const candidates = candidatesIn(billIn(rowsOf(pages.map(({ fragments }) => fragments)).flat()).lines);
  const right = candidates.findIndex(({ value }) => value === Math.round(Math.abs(Number(amount)) * 1000));
  return { options: optionsOf(candidates), right: right < 0 ? candidates.length : right };
}

async function fit(folders: string[]): Promise<void> {
  const examples: Example[] = [];
  for (const folder of folders) {
    const usable = (await labelsIn(folder)).filter(
      ({ amount, isAside, file }) => amount && !isAside && !file.endsWith(".xml"),
    );
    for (const labels of usable) examples.push(await exampleOf(labels));
  }
  // Each receipt is judged by weights that were fitted without it, which shows what a chance is worth.
  const trials = crossValidated(examples, SIGNS);
  for (const [from, to] of [
    [0, 0.5],
    [0.5, 0.8],
    [0.8, 0.95],
    [0.95, 1],
  ] as const) {
    const within = trials.filter(({ chance }) => chance > from && chance <= to);
    report(
      `right at a chance of ${from} to ${to}`,
      `${within.filter(({ isRight }) => isRight).length} of ${within.length}`,
    );
  }
  const rows = Object.entries(fitted(examples, SIGNS)).map(
    ([sign, weight]) => `  ${sign}: ${Number(weight.toFixed(2))},\n`,
  );
  const head = '// `npm run fit:reading` writes this file.\nimport type { Sign } from "./total-candidates";\n\n';
  await writeFile(
    path.join(root, "src/domain/reading/total-weights.ts"),
    `${head}export const WEIGHTS: Record<Sign, number> = {\n${rows.join("")}};\n`,
  );
}

const program = new Command("fit:reading")
  .argument("<folders...>", "each with receipts and their labels.tsv")
  .action(fit);
await program.parseAsync().catch((error: unknown) => program.error(`error: ${errorMessage(error)}`));
