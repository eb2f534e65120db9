import { allowanceSchema, type Allowance } from "@/domain/allowances/allowance";
import type { Status } from "@/domain/approvals/status";
import type { Db } from "./client";
import { byIndex, rowsOf, sql } from "./sql";

export const parseAllowance = (stored: string | null) =>
  stored === null ? null : allowanceSchema.parse(JSON.parse(stored));

export interface Whose {
  ownerKey: string;
  /** The expense to leave out. One that is not stored yet has none. */
  seq?: number;
}

/** A person's other mileage or per diems that are dated within two days. */
export async function allowancesOf<Kind extends Allowance["kind"]>(
  db: Db,
  { ownerKey, seq = 0 }: Whose,
  kind: Kind,
  first: string,
  last: string,
) {
  const rows = await rowsOf<{ seq: number; status: Status; allowance: string }>(
    db,
    sql`SELECT "seq", "status", "allowance" FROM "Receipt" ${byIndex("Receipt_allowances_idx")}
      WHERE "ownerKey" = ${ownerKey} AND "kind" <> 'receipt' AND "kind" = ${kind} AND "seq" <> ${seq} AND "expenseDate" BETWEEN ${first} AND ${last}`,
  );
  return rows.map((row) => ({
    ...row,
    allowance: parseAllowance(row.allowance) as Extract<Allowance, { kind: Kind }>,
  }));
}
