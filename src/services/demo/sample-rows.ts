import { searchText } from "@/domain/expenses/search";
import { FILE_TYPES } from "@/domain/files/file-types";
import { changesBetween } from "@/domain/history/history";
import { SNAPSHOT_DEFAULTS, expenseSnapshot } from "@/domain/history/snapshot";
import { toDecimal } from "@/domain/money/money";
import type { Actor } from "@/domain/people/actor";
import { claimColumns } from "@/infra/db/claim-columns";
import { receiveFile } from "@/infra/files/incoming";
import { store } from "@/infra/files/store";
import { newId } from "@/infra/tokens";
import { historyRow } from "../history/record";
import { storedPathOf } from "../storage/keep";
import { drawReceipt } from "./draw";
import { pick, type Random, type SampleReceipt } from "./sample-receipts";
import { REJECTIONS } from "./sample-shops";

/** Draws and stores a receipt, and precomputes the values that all rows using it share. */
export async function storePicture(sample: SampleReceipt) {
  const { claim, number } = sample;
  const { bytes, type } = await drawReceipt(sample);
  const id = newId();
  const at = new Date(Math.min(Date.now(), Date.parse(`${claim.expenseDate}T09:00:00Z`) + number * 60_000));
  const storedPath = storedPathOf(id, type, at);
  const file = await receiveFile([bytes]);
  await store.get().keep(file.path, storedPath, type);
  const columns = { ...claimColumns(claim), createdAt: at, submittedAt: at };
  const original = {
    originalFilename: `sample-${number}.${FILE_TYPES[type].extension}`,
    storedPath,
    contentType: type,
    fileSize: file.size,
    checksum: file.checksum,
  };
  const { merchant, merchantKey, expenseDate, currency } = columns;
  const reading = {
    merchant,
    merchantKey,
    expenseDate,
    currency,
    amount: toDecimal(claim.amount, currency),
    text: merchant,
  };
  const uploaded = changesBetween(
    SNAPSHOT_DEFAULTS,
    expenseSnapshot("", claim, { status: "pending_review", notes: null, files: [original] }),
  );
  return { id, columns, original, reading, uploaded, folded: searchText(claim, [original]) };
}

type Status = "pending_review" | "approved" | "rejected";

export function sampleStatus(isRecent: boolean, random: Random): Status {
  if (isRecent && random(100) < 50) return "pending_review";
  return random(100) < 8 ? "rejected" : "approved";
}

interface Sample {
  seq: number;
  id: string;
  picture: Awaited<ReturnType<typeof storePicture>>;
  owner: Actor;
  reviewer: Actor;
  status: Status;
}

export function sampleRows({ seq, id, picture, owner, reviewer, status }: Sample, random: Random) {
  const notes = status === "rejected" ? pick(REJECTIONS, random) : null;
  const at = picture.columns.createdAt;
  const uploaded = { ...picture.uploaded, employee_id: { from: null, to: owner.employeeId } };
  const history = [historyRow(owner, { subject: "receipt", subjectId: id, at, action: "uploaded", changes: uploaded })];
  if (status !== "pending_review") {
    const changes = changesBetween({ status: "pending_review" }, { status, notes });
    history.push(historyRow(reviewer, { subject: "receipt", subjectId: id, at, action: status, changes }));
  }
  const receipt = {
    seq,
    id,
    ownerKey: owner.key,
    uploaderKey: owner.key,
    status,
    notes,
    version: history.length,
    ...picture.columns,
  };
  return {
    receipt,
    text: { seq, folded: picture.folded },
    history,
    file: { seq, id, receiptSeq: seq, position: 0, ...picture.original },
    reading: { fileSeq: seq, ...picture.reading },
  };
}
