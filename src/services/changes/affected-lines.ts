import { linesById, cardLines, type LineRow } from "@/infra/db/card-queries";
import type { Db } from "@/infra/db/client";
import type { Changed } from "./facts";

const seqsIn = (lines: LineRow[]) => lines.flatMap(({ expenses }) => expenses.map(({ seq }) => seq));

/** The changed lines and those of the changed expenses as they are now, with all lines that share an expense with them. */
export async function linesAffected(db: Db, { expenses, lines }: Changed): Promise<LineRow[]> {
  const seqs = new Set([...expenses.map(({ seq }) => seq), ...seqsIn(lines)]);
  const found = [
    ...(await linesById(db, [...new Set(lines.map(({ id }) => id))])),
    ...(await cardLines(db, [...seqs])),
  ];
  const siblings = await cardLines(
    db,
    seqsIn(found).filter((seq) => !seqs.has(seq)),
  );
  return [...new Map([...found, ...siblings].map((line) => [line.id, line])).values()];
}
