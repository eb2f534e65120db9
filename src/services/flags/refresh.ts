import { ownFlags } from "@/domain/flags";
import type { Db } from "@/infra/db/client";
import type { Reading, Receipt } from "@/infra/db/generated/client";
import { insertRows } from "@/infra/db/sql";
import { withSameFile } from "@/infra/db/upload-queries";
import { companyOf } from "../company/settings";
import { claimOf } from "../receipts/rows";
import { policyFlags } from "./policy";
import { sameClaim, twinFlags } from "./twins";

/** The flags that depend on the claim, and so have to follow each edit. */
const claimFlags = async (tx: Db, row: Receipt, reading: Reading | null) => [
  ...twinFlags(row.seq, "duplicate_claim", await sameClaim(tx, row)),
  ...ownFlags(claimOf(row), row.createdAt, reading).map((flag) => ({ ...flag, receiptSeq: row.seq })),
  ...(await policyFlags(tx, row, await companyOf(tx))),
];

/** Sets the flags that need no reading, in the upload's own transaction. */
export async function flagNewReceipt(tx: Db, row: Receipt): Promise<void> {
  const data = [
    ...twinFlags(row.seq, "duplicate_file", await withSameFile(tx, row)),
    ...(await claimFlags(tx, row, null)),
  ];
  await insertRows(
    tx,
    "Flag",
    data.map((flag) => ({ otherSeq: null, ...flag })),
  );
}

/** Works out again what the claim and the reading give, on this receipt and on those that name it. */
export async function refreshFlags(tx: Db, seq: number): Promise<void> {
  const { reading, ...row } = await tx.receipt.findUniqueOrThrow({ where: { seq }, include: { reading: true } });
  await tx.flag.deleteMany({ where: { receiptSeq: seq, kind: { notIn: ["duplicate_file", "duplicate_image"] } } });
  await tx.flag.deleteMany({ where: { otherSeq: seq, kind: "duplicate_claim" } });
  await tx.flag.createMany({ data: await claimFlags(tx, row, reading) });
}
