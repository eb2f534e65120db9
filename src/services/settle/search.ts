import { searchText } from "@/domain/expenses/search";
import { claimOf } from "@/infra/db/claim-columns";
import { readTextsOf } from "@/infra/db/file-queries";
import { insertRows, updateRows, sql } from "@/infra/db/sql";
import type { Changed } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";

export async function saveSearchText(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  const changed = await unit.withRows(expenses);
  const texts = await readTextsOf(
    unit.tx,
    changed.map(({ row }) => row),
  );
  for (const { seq, row, before } of changed) {
    const folded = searchText(claimOf(row), row.files, row.files.map(({ id }) => texts.get(id) ?? "").join(" "));
    if (before === null) await insertRows(unit.tx, "ReceiptText", [{ seq, folded }]);
    else await updateRows(unit.tx, "ReceiptText", { folded }, sql`"seq" = ${seq} AND "folded" <> ${folded}`);
  }
}
