import { RULES, type Objection } from "@/domain/objections/objection";
import type { Flag } from "@/infra/db/generated/client";
import { change, sql, join, insertRows } from "@/infra/db/sql";
import type { UnitOfWork } from "../changes/unit-of-work";

export type NewFlag = Omit<Flag, "id" | "review">;

export const flagRow = (
  receiptSeq: number,
  { otherSeq, ...objection }: Objection & { otherSeq?: number },
): NewFlag => ({
  receiptSeq,
  otherSeq: otherSeq ?? null,
  kind: RULES[objection.code].kind,
  code: objection.code,
  detail: JSON.stringify(objection),
});

const keyOf = ({ receiptSeq, otherSeq, detail }: NewFlag) => `${receiptSeq} ${otherSeq} ${detail}`;

/** Replaces `stored` with `wanted`. A flag that is in both keeps its row, and so its review. */
export async function saveFlags(unit: UnitOfWork, stored: Flag[], wanted: NewFlag[]): Promise<void> {
  const storedKeys = new Set(stored.map(keyOf));
  const wantedByKey = new Map(wanted.map((flag) => [keyOf(flag), flag]));
  const stale = stored.filter((flag) => !wantedByKey.has(keyOf(flag)));
  const added = [...wantedByKey].flatMap(([key, flag]) => (storedKeys.has(key) ? [] : flag));
  if (stale.length > 0)
    await change(unit.tx, sql`DELETE FROM "Flag" WHERE "id" IN (${join(stale.map(({ id }) => id))})`);
  // The first release stored messages, which never equal a code.
  const worded = stale.filter(({ code }) => code === "worded");
  const reviewOf = ({ receiptSeq, otherSeq, kind }: NewFlag) =>
    worded.find((old) => old.receiptSeq === receiptSeq && old.otherSeq === otherSeq && old.kind === kind)?.review;
  await insertRows(
    unit.tx,
    "Flag",
    added.map((flag) => ({ ...flag, review: reviewOf(flag) ?? null })),
  );
  unit.forget([...stale, ...added].map(({ receiptSeq }) => receiptSeq));
}
