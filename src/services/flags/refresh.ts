import { ownFlags } from "@/domain/flags/flags";
import type { Db } from "@/infra/db/client";
import type { Reading, Receipt } from "@/infra/db/generated/client";
import { insertRows } from "@/infra/db/sql";
import { withSameFile } from "@/infra/db/flag-queries";
import { companyOf } from "../company/settings";
import { claimOf } from "../expenses/rows";
import { policyFlags } from "./policy";
import { replaceTwinFlags, sameClaim, twinFlags } from "./twins";

/** The flags that name no other expense. */
const soleFlags = async (tx: Db, row: Receipt, reading: Reading | null) => [
  ...ownFlags(claimOf(row), row.createdAt, reading).map((flag) => ({ ...flag, receiptSeq: row.seq })),
  ...(await policyFlags(tx, row, await companyOf(tx))),
];

/** Sets the flags that need no reading, in the upload's own transaction. True if there are any. */
export async function flagNewExpense(tx: Db, row: Receipt): Promise<boolean> {
  const data = [
    ...twinFlags(row.seq, "duplicate_file", await withSameFile(tx, row)),
    ...twinFlags(row.seq, "duplicate_claim", await sameClaim(tx, row)),
    ...(await soleFlags(tx, row, null)),
  ];
  await insertRows(
    tx,
    "Flag",
    data.map((flag) => ({ otherSeq: null, ...flag })),
  );
  return data.length > 0;
}

/** Works out again what the claim and the reading give, on this expense and on those that name it. */
export async function refreshFlags(tx: Db, seq: number): Promise<void> {
  const { reading, ...row } = await tx.receipt.findUniqueOrThrow({ where: { seq }, include: { reading: true } });
  await replaceTwinFlags(tx, seq, "duplicate_claim", await sameClaim(tx, row));
  await tx.flag.deleteMany({ where: { receiptSeq: seq, otherSeq: null } });
  await tx.flag.createMany({ data: await soleFlags(tx, row, reading) });
}
