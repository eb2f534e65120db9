import { searchText } from "@/domain/expenses/search";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import { expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { filesWithReadings } from "@/infra/db/reading-queries";
import { refreshFlags } from "../flags/refresh";
import { matchExpense } from "../matching/match";

/** Works out again what follows from a claim and its files: the text to search, the flags and its card line. Gives the row as it then is. */
export async function refreshDerived(tx: Db, seq: number): Promise<ExpenseRow> {
  const [row, files] = [await expenseBySeq(tx, seq), await filesWithReadings(tx, seq)];
  const folded = searchText(claimOf(row), files, files.map(({ reading }) => reading?.text ?? "").join(" "));
  await tx.receiptText.updateMany({ where: { seq, folded: { not: folded } }, data: { folded } });
  await refreshFlags(tx, row, files);
  await matchExpense(tx, row);
  return expenseBySeq(tx, seq);
}
