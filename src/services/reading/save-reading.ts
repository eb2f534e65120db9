import { SYSTEM } from "@/domain/people/actor";
import { type Claim } from "@/domain/expenses/claim";
import { fillDraft } from "@/domain/expenses/fill-draft";
import { changesBetween } from "@/domain/history/history";
import { merchantKey } from "@/domain/expenses/merchant";
import type { Reading } from "@/domain/reading/reading";
import { claimSnapshot } from "@/domain/history/snapshot";
import type { Db } from "@/infra/db/client";
import type { Receipt } from "@/infra/db/generated/client";
import { refreshFlags } from "../flags/refresh";
import { flagSamePaper } from "../flags/same-paper";
import { record } from "../history/record";
import { claimColumns, claimOf, fieldsIn, searchText } from "../expenses/rows";
import { suggestCategory } from "./suggest-category";

/** Enough for any expense, and it bounds what a long document adds to the search index. */
const MAX_CHARACTERS = 20_000;

/** The version stays as it is, since no person made this change. The history has it all the same. */
async function fillIn(tx: Db, row: Receipt, reading: Reading): Promise<Claim> {
  const typed = fieldsIn(row.typedFields);
  const { claim, filled } = fillDraft(claimOf(row), typed, reading);
  const category = typed.includes("category") ? undefined : await suggestCategory(tx, row.ownerKey, claim.merchant);
  claim.category = category ?? claim.category;
  const readFields = [...filled, ...(category ? ["category"] : [])].join(" ");
  await tx.receipt.update({ where: { seq: row.seq }, data: { ...claimColumns(claim), readFields } });

  const changes = changesBetween(claimSnapshot(claimOf(row)), claimSnapshot(claim));
  if (Object.keys(changes).length > 0)
    await record(tx, SYSTEM, { subject: "receipt", subjectId: row.id, action: "read", changes });
  return claim;
}

/** Stores what was read, with all that follows from it: a draft's fields, the search text and the flags. */
export async function saveReading(tx: Db, row: Receipt, found: Reading, pictureHash: string): Promise<void> {
  const reading = {
    ...found,
    merchant: found.merchant?.slice(0, 200) ?? null,
    text: found.text.slice(0, MAX_CHARACTERS),
  };
  const data = {
    ...reading,
    merchantKey: reading.merchant && merchantKey(reading.merchant),
    totalRegion: reading.totalRegion && JSON.stringify(reading.totalRegion),
    pictureHash,
    problem: null,
  };
  await tx.reading.upsert({ where: { seq: row.seq }, create: { seq: row.seq, ...data }, update: data });
  const claim = row.submittedAt ? claimOf(row) : await fillIn(tx, row, reading);
  await tx.receiptText.update({ where: { seq: row.seq }, data: { folded: searchText(claim, reading.text) } });
  await flagSamePaper(tx, row, data);
  await refreshFlags(tx, row.seq);
}

export async function saveProblem(tx: Db, { seq }: Receipt, problem: string): Promise<void> {
  await tx.reading.upsert({ where: { seq }, create: { seq, problem }, update: { problem } });
  await refreshFlags(tx, seq);
}
