import { TWIN_MESSAGES, type TwinKind } from "@/domain/flags/flags";
import { isLikeMerchant } from "@/domain/expenses/merchant";
import type { Status } from "@/domain/approvals/status";
import type { Db } from "@/infra/db/client";
import type { Receipt } from "@/infra/db/generated/client";
import { withSameAmountAndDay } from "@/infra/db/flag-queries";

const MAX_NAMED = 5;

export interface Twin {
  seq: number;
  status: Status;
}

/** A twin that may be paid matters most, and a draft least: few people can see it. */
const URGENCY: Status[] = ["approved", "pending_review", "rejected", "draft"];

/** Flags on both sides of each pair. In a large group only the newcomer gets them, or the first few would gather without end. */
export function twinFlags(seq: number, kind: TwinKind, twins: Twin[]) {
  const named = twins.toSorted((a, b) => URGENCY.indexOf(a.status) - URGENCY.indexOf(b.status)).slice(0, MAX_NAMED);
  const flag = (receiptSeq: number, otherSeq: number) => ({ receiptSeq, otherSeq, kind, message: TWIN_MESSAGES[kind] });
  return named.flatMap((twin) => [flag(seq, twin.seq), ...(twins.length <= MAX_NAMED ? [flag(twin.seq, seq)] : [])]);
}

/** Replaces an expense's flags of one kind, and those that name it. In a large group the others keep the ones that still hold. */
export async function replaceTwinFlags(tx: Db, seq: number, kind: TwinKind, twins: Twin[]): Promise<void> {
  const kept = twins.length > MAX_NAMED ? twins.map((twin) => twin.seq) : [];
  await tx.flag.deleteMany({
    where: { kind, OR: [{ receiptSeq: seq }, { otherSeq: seq, receiptSeq: { notIn: kept } }] },
  });
  await tx.flag.createMany({ data: twinFlags(seq, kind, twins) });
}

/** By path and not by id: the rows of a large demo share files, and are not copies. */
export const otherThan = ({ storedPath }: Pick<Receipt, "storedPath">) => ({ storedPath: { not: storedPath } });

export async function sameClaim(db: Db, row: Receipt): Promise<Twin[]> {
  if (row.amount === 0n || row.expenseDate === "") return [];
  return (await withSameAmountAndDay(db, row)).filter(({ merchantKey }) =>
    isLikeMerchant(merchantKey, row.merchantKey),
  );
}
