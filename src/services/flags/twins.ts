import { TWIN_MESSAGES, type TwinKind } from "@/domain/flags";
import { isLikeMerchant } from "@/domain/merchant";
import type { Status } from "@/domain/status";
import type { Db } from "@/infra/db/client";
import type { Receipt } from "@/infra/db/generated/client";

const MOST_CANDIDATES = 200;
const MOST_NAMED = 5;

export interface Twin {
  seq: number;
  status: Status;
}

/** A twin that may be paid matters most, and a draft least: few people can see it. */
const URGENCY: Status[] = ["approved", "pending_review", "rejected", "draft"];

/** Flags on both sides of each pair. In a large group only the newcomer gets them, or the first few would gather without end. */
export function twinFlags(seq: number, kind: TwinKind, twins: Twin[]) {
  const named = twins.toSorted((a, b) => URGENCY.indexOf(a.status) - URGENCY.indexOf(b.status)).slice(0, MOST_NAMED);
  const flag = (receiptSeq: number, otherSeq: number) => ({ receiptSeq, otherSeq, kind, message: TWIN_MESSAGES[kind] });
  return named.flatMap((twin) => [flag(seq, twin.seq), ...(twins.length <= MOST_NAMED ? [flag(twin.seq, seq)] : [])]);
}

/** By path and not by id: the rows of a large demo share files, and are not copies. */
export const otherThan = ({ storedPath }: Pick<Receipt, "storedPath">) => ({ storedPath: { not: storedPath } });

const SELECT = { seq: true, status: true, merchantKey: true };

export const sameFile = (db: Db, row: Receipt): Promise<Twin[]> =>
  db.receipt.findMany({ where: { checksum: row.checksum, ...otherThan(row) }, select: SELECT, take: MOST_CANDIDATES });

export async function sameClaim(db: Db, row: Receipt): Promise<Twin[]> {
  const { amount, expenseDate, currency } = row;
  if (amount === 0n || expenseDate === "") return [];
  const where = { amount, expenseDate, currency, ...otherThan(row) };
  const candidates = await db.receipt.findMany({ where, select: SELECT, take: MOST_CANDIDATES });
  return candidates.filter(({ merchantKey }) => isLikeMerchant(merchantKey, row.merchantKey));
}
