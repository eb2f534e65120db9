import { OPERATOR } from "@/domain/people/actor";
import { blankApproval } from "@/infra/db/approval-queries";
import { insertRows } from "@/infra/db/sql";
import { saveSettings } from "../settings/change";
import { writeAndSettle } from "../settle/settle";
import { managerKeyOf } from "./sample-people";

/** Turns on manager approval, and routes a third of the plain pending expenses to managers. Finance keeps the rest. */
export const addManagerSteps = (lastPlainSeq: number) =>
  writeAndSettle(async (unit) => {
    const { tx } = unit;
    await saveSettings(unit, OPERATOR, { manager_approval: true });
    const waiting = await tx.receipt.findMany({
      where: { status: "pending_review", seq: { lte: lastPlainSeq } },
      select: { seq: true, ownerKey: true, createdAt: true },
    });
    const rows = waiting
      .filter((_, index) => index % 3 === 0)
      .map(({ seq, ownerKey, createdAt }) => ({
        ...blankApproval(),
        receiptSeq: seq,
        steps: 1,
        waitingKey: managerKeyOf({ key: ownerKey }),
        since: createdAt,
      }));
    await insertRows(tx, "Approval", rows);
  });
