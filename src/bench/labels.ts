// A folder of receipts with a labels.tsv that has their right values.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { editDistance, fold } from "@/domain/text/text";

export const FIELDS = ["amount", "expense_date", "currency", "merchant", "tax"] as const;
export type Field = (typeof FIELDS)[number];
export type Labels = Partial<Record<Field, string>> & { file: string; path: string; isAside: boolean };

const LARGE_FOLDER = 60;

/** A third of the shops, by a hash of the name's start, so that no shop has receipts on both sides. */
function isAside(merchant = "", file: string): boolean {
  const shop = merchant
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "")
    .slice(0, 6);
  return (
    createHash("sha256")
      .update(shop || file)
      .digest()
      .readUInt8() %
      3 ===
    0
  );
}

export async function labelsIn(folder: string): Promise<Labels[]> {
  const text = await readFile(path.join(folder, "labels.tsv"), "utf8");
  const [names = [], ...rows] = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
  return rows.map((cells) => {
    const { file = "", ...values } = Object.fromEntries(names.map((name, column) => [name, cells[column]]));
    return {
      ...values,
      file,
      path: path.join(folder, file),
      isAside: rows.length >= LARGE_FOLDER && isAside(values.merchant, file),
    };
  });
}

export function isRight(field: Field, read: string | null, label: string): boolean {
  if (read === null || field === "expense_date" || field === "currency") return read === label;
  if (field !== "merchant") return Number(read) === Number(label);
  const [short = "", long = ""] = [read, label]
    .map((name) => fold(name).replace(/[^\p{L}\p{N}]/gu, ""))
    .sort((a, b) => a.length - b.length);
  return (short.length >= 4 && long.includes(short)) || editDistance(short, long) <= long.length / 5;
}
