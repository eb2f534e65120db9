import type { LineKind } from "@/domain/balances/adjustment";
import { read } from "@/infra/db/client";
import { inSlices } from "@/infra/slices";
import { removeHistoryOf } from "../history/rewrite";
import { writeThenPause } from "./pace";
import { EXPENSES_AT_ONCE } from "./remove";
import { beginPurgeOf } from "./runs";

/** Removes the adjustments that were cancelled, or settled in full by paid runs, before `end`. */
export async function removeOldAdjustments(end: Date): Promise<void> {
  const settledAs = (kinds: LineKind[]) => ({
    lines: { some: { kind: { in: kinds }, liveSeq: { not: null }, run: { paidAt: { lt: end } } } },
  });
  const where = {
    OR: [
      { cancelledAt: { lt: end } },
      settledAs(["repayment", "write_off"]),
      { AND: [settledAs(["advance"]), settledAs(["recovery"])] },
    ],
  };
  for await (const some of inSlices(
    await read().adjustment.findMany({ where, select: { id: true } }),
    EXPENSES_AT_ONCE,
  ))
    await writeThenPause(async (tx) => {
      const adjustment = { ...where, id: { in: some.map(({ id }) => id) } };
      const ids = (await tx.adjustment.findMany({ where: adjustment, select: { id: true } })).map(({ id }) => id);
      const ofThese = { adjustment: { id: { in: ids } } };
      for (const { id } of await tx.payRun.findMany({
        where: { adjustments: { some: ofThese } },
        select: { id: true },
      }))
        await beginPurgeOf(tx, id);
      await tx.adjustmentLine.deleteMany({ where: ofThese });
      await tx.adjustment.deleteMany({ where: ofThese.adjustment });
      await removeHistoryOf(tx, "adjustment", ids);
    });
}
