import type { Company } from "@/domain/company/company";
import { ownFindings, type CheckedFile } from "@/domain/flags/flags";
import { claimOf } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { withSameFile } from "@/infra/db/flag-queries";
import { insertRows } from "@/infra/db/sql";
import { companyOf } from "../company/company";
import { policyFlags } from "./policy";
import { flagRow, replaceTwinFlags, sameClaim, twinFlags } from "./twins";

/** The flags that name no other expense. */
const soleFlags = async (tx: Db, row: ExpenseRow, files: CheckedFile[], company: Company) => [
  ...ownFindings(claimOf(row), row.createdAt, files).map((finding) => flagRow(row.seq, finding)),
  ...(await policyFlags(tx, row, company)),
];

/** Sets the flags that need no reading, in the upload's own transaction. True if there are any. */
export async function flagNewExpense(tx: Db, row: ExpenseRow, company: Company): Promise<boolean> {
  const unread = row.files.map((file) => ({ ...file, reading: null }));
  const flags = [
    ...twinFlags(row.seq, "same_file", await withSameFile(tx, row)),
    ...twinFlags(row.seq, ...(await sameClaim(tx, row))),
    ...(await soleFlags(tx, row, unread, company)),
  ];
  await insertRows(tx, "Flag", flags);
  return flags.length > 0;
}

/** Works out again what the claim and the readings give, on this expense and on those that name it. */
export async function refreshFlags(tx: Db, row: ExpenseRow, files: CheckedFile[]): Promise<void> {
  await replaceTwinFlags(tx, row.seq, ...(await sameClaim(tx, row)));
  await tx.flag.deleteMany({ where: { receiptSeq: row.seq, otherSeq: null } });
  await tx.flag.createMany({ data: await soleFlags(tx, row, files, await companyOf(tx)) });
}
