import type { Db } from "@/infra/db/client";
import { expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { withSameFile } from "@/infra/db/flag-queries";
import { fillInDraft } from "../autofill/fill-in";
import { companyOf } from "../company/company";
import { refreshDerived } from "../expenses/derived";
import { flagSamePaper } from "../flags/same-paper";
import { replaceTwinFlags } from "../flags/twins";
import { approveIfSure } from "../routing/automatic";
import { startSteps } from "../routing/route";

/** All that follows when what has been read of an expense changes. Gives the row as it then is. */
export async function afterReadingChanged(tx: Db, row: ExpenseRow): Promise<ExpenseRow> {
  if (!row.submittedAt) await fillInDraft(tx, row);
  await flagSamePaper(tx, row.seq);
  return approveIfSure(tx, await refreshDerived(tx, row.seq));
}

/** All that follows when an expense gains or loses a file. */
export async function afterFilesChanged(tx: Db, seq: number): Promise<ExpenseRow> {
  const row = await startSteps(tx, await expenseBySeq(tx, seq), await companyOf(tx));
  await replaceTwinFlags(tx, seq, "same_file", await withSameFile(tx, row));
  return afterReadingChanged(tx, row);
}
