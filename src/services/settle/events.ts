import type { CompanyEvent } from "@/domain/events/events";
import type { Db } from "@/infra/db/client";
import { sql, rowsOf } from "@/infra/db/sql";
import type { UnitOfWork } from "../changes/unit-of-work";
import { mailEvents } from "../mail/events";

/** A run's payment is also that of each expense which names the run. */
async function withPaidExpenses(tx: Db, event: CompanyEvent): Promise<CompanyEvent[]> {
  if (event.type !== "pay_run.paid") return [event];
  const paid = await rowsOf<{ id: string }>(tx, sql`SELECT "id" FROM "Receipt" WHERE "payRunId" = ${event.id}`);
  return [event, ...paid.map(({ id }) => ({ type: "expense.paid" as const, id }))];
}

/** Listeners share the change's transaction, so what they queue exists exactly if the change does. */
export async function publishEvents({ tx, events }: UnitOfWork): Promise<void> {
  for (const event of events) await mailEvents(tx, await withPaidExpenses(tx, event));
}
