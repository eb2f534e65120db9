import type { Db } from "@/infra/db/client";
import { rowsOf, sql } from "@/infra/db/sql";
import type { Finding } from "./finding";

const LIVE_BOOKINGS = sql`"Booking" b CROSS JOIN "Receipt" r CROSS JOIN "PayRun" n
  WHERE r."seq" = b."liveSeq" AND n."seq" = b."runSeq" AND n."status" <> 'cancelled'`;

/** Format 2 could book an expense from a cancelled run, after its payer had been corrected and its owner repaid. */
async function bookedThoughRepaid(db: Db): Promise<Finding[]> {
  const rows = await rowsOf<{ id: string; runId: string }>(
    db,
    sql`SELECT r."id", n."id" AS "runId" FROM ${LIVE_BOOKINGS} AND r."paidBy" <> 'company'`,
  );
  return rows.map(({ id, runId }) => ({
    id,
    problem: `its owner paid it, but the run ${runId} also books it as paid by the company. Cancel that run if it is open, and otherwise reverse the booking in the ledger`,
    isMistake: true,
  }));
}

/** Without its waiting part, a personal part would never be settled. */
async function unsettledParts(db: Db): Promise<Finding[]> {
  const rows = await rowsOf<{ id: string }>(
    db,
    sql`SELECT r."id" FROM ${LIVE_BOOKINGS} AND b."personal" <> 0 AND r."paidBy" = 'company'
      AND NOT EXISTS (SELECT 1 FROM "PayLine" l WHERE l."liveSeq" = r."seq")
      AND NOT EXISTS (SELECT 1 FROM "WaitingPart" w WHERE w."receiptSeq" = r."seq")`,
  );
  return rows.map(({ id }) => ({ id, problem: "its personal part is in no run, and does not wait for one" }));
}

export const checkBookings = async (db: Db) => [...(await bookedThoughRepaid(db)), ...(await unsettledParts(db))];
