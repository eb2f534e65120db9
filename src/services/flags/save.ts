import { KIND_OF, type Objection } from "@/domain/objections/objection";
import { change, sql, join, insertRows } from "@/infra/db/sql";
import type { UnitOfWork } from "../changes/unit-of-work";

export const flagRow = (receiptSeq: number, objection: Objection, otherSeq: number | null = null) => ({
  receiptSeq,
  otherSeq,
  kind: KIND_OF[objection.code] as string,
  code: objection.code as string,
  detail: JSON.stringify(objection),
});
export type NewFlag = ReturnType<typeof flagRow>;

export async function replaceFlags(
  unit: UnitOfWork,
  stale: { id: number; receiptSeq: number }[],
  added: NewFlag[],
): Promise<void> {
  if (stale.length > 0)
    await change(unit.tx, sql`DELETE FROM "Flag" WHERE "id" IN (${join(stale.map(({ id }) => id))})`);
  await insertRows(unit.tx, "Flag", added);
  unit.forget([...stale, ...added].map(({ receiptSeq }) => receiptSeq));
}
