import { linesAround, type LineRow } from "@/infra/db/card-queries";
import type { Db } from "@/infra/db/client";
import type { Changed } from "./facts";

/** The changed lines and those of the changed expenses, as they are now. */
export function linesAffected(db: Db, { expenses, lines }: Changed): Promise<LineRow[]> {
  const seqs = [...expenses, ...lines.flatMap((line) => line.expenses)].map(({ seq }) => seq);
  return linesAround(
    db,
    lines.map(({ id }) => id),
    seqs,
  );
}
