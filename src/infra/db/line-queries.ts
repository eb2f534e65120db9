import type { TypedLine } from "@/domain/expenses/lines";
import { groupBy } from "@/domain/lists/group-by";
import type { Db } from "./client";
import { join, rowsOf, sql } from "./sql";

/** SQLite returns 0 or 1 for a boolean. */
export interface MaybeSplit {
  seq: number;
  isSplit: boolean | number;
}

/** Returns a lookup of each expense's stored lines. It skips the query if none is split. */
export async function typedLinesOf(db: Db, expenses: MaybeSplit[]): Promise<(seq: number) => TypedLine[]> {
  const seqs = expenses.filter(({ isSplit }) => isSplit).map(({ seq }) => seq);
  if (seqs.length === 0) return () => [];
  const rows = await rowsOf<TypedLine & { receiptSeq: number }>(
    db,
    sql`SELECT * FROM "ExpenseLine" WHERE "receiptSeq" IN (${join(seqs)}) ORDER BY "receiptSeq", "position"`,
  );
  const lines = groupBy(rows, ({ receiptSeq }) => receiptSeq);
  return (seq) =>
    (lines.get(seq) ?? []).map(({ amount, category, project, tax, personal }) => ({
      amount,
      category,
      project,
      tax,
      personal: Boolean(personal),
    }));
}
