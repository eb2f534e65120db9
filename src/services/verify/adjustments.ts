import { groupBy } from "@/domain/lists/group-by";
import { personKey } from "@/domain/people/actor";
import type { Db } from "@/infra/db/client";
import { changesOf, differences, disagreement, type Finding } from "./finding";

/** Checks each adjustment against its history, and that a line is live just while its run's payment stands. */
export async function checkAdjustments(db: Db): Promise<Finding[]> {
  const entries = await db.historyEntry.findMany({
    where: { subject: "adjustment", action: { not: "removed" } },
    orderBy: { seq: "asc" },
  });
  const history = groupBy(entries, ({ subjectId }) => subjectId);
  const rows = await db.adjustment.findMany({ include: { lines: { include: { run: { select: { status: true } } } } } });
  const returns = await db.payee.findMany({
    where: { returnedAt: { not: null } },
    select: { runSeq: true, number: true },
  });
  const returned = new Set(returns.map(({ runSeq, number }) => `${runSeq} ${number}`));
  const stored = new Set(rows.map(({ id }) => id));
  return [
    ...[...history.keys()]
      .filter((id) => !stored.has(id))
      .map((id) => ({ id, problem: "this adjustment's row is gone" })),
    ...rows.flatMap(({ id, personKey: key, kind, amount, note, notBefore, cancelledAt, lines }) => {
      const own = history.get(id) ?? [];
      const values = {
        kind,
        amount_cents: Number(amount),
        notes: note || null,
        not_before: notBefore || null,
        cancelled: cancelledAt && true,
      };
      const isTheirs = own.some((entry) => personKey(String(changesOf(entry).employee_id?.to)) === key);
      const isLinked = lines.every(
        ({ liveSeq, run, runSeq, payeeNumber }) =>
          (liveSeq !== null) === (run.status !== "cancelled" && !returned.has(`${runSeq} ${payeeNumber}`)),
      );
      return disagreement(id, [
        ...differences(values, own),
        ...(isTheirs ? [] : ["employee_id"]),
        ...(isLinked ? [] : ["pay_run_id"]),
      ]);
    }),
  ];
}
