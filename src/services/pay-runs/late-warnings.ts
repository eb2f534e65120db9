import { lastDayOf } from "@/domain/dates/calendar";
import { chargedRate } from "@/domain/expenses/home-value";
import { presentWarning, type Warning } from "@/domain/pay-runs/warnings";
import type { Db } from "@/infra/db/client";
import type { PayRun } from "@/infra/db/generated/client";
import { typedLinesOf } from "@/infra/db/line-queries";
import { payableQuery, type Payable } from "@/infra/db/pay-run-queries";
import { rateFinder } from "@/infra/db/rate-queries";
import { rowsOf } from "@/infra/db/sql";
import { slicesOf, SLICE, mapInSlices } from "@/infra/slices";
import type { Source } from "./items";
import type { Contents } from "./plan";
import { warningsFor } from "./warnings";

async function* sourcesOf(db: Db, { id, month, currency }: PayRun): AsyncIterable<Source> {
  const findRate = rateFinder(db, currency);
  for await (const rows of slicesOf<Payable>((last) =>
    rowsOf(db, payableQuery({ lastDay: lastDayOf(month), runId: id }, SLICE, last)),
  )) {
    const linesOf = await typedLinesOf(db, rows);
    for (const row of rows) {
      const rate = chargedRate(row, currency) ?? (await findRate(row.currency, row.expenseDate));
      yield { row, lines: linesOf(row.seq), rate: row.returnedFrom === null ? rate : null };
    }
  }
}

const keyOf = ({ kind, employee_id, receipt_id, message }: Warning) =>
  JSON.stringify([kind, employee_id, receipt_id, message]);

/** Returns what an open run's preview would warn of now, less the warnings that the run was made with. */
export async function lateWarnings(
  db: Db,
  run: PayRun,
  frozen: Omit<Contents, "currency" | "included">,
  earlier: Warning[],
): Promise<Warning[]> {
  const owners = new Map(frozen.people.map((person) => [person.key, person]));
  const included: Contents["included"] = [];
  for await (const source of sourcesOf(db, run)) {
    const owner = owners.get(source.row.ownerKey);
    if (owner) included.push({ ...source, owner });
  }
  const { warnings } = await warningsFor(db, { ...frozen, currency: run.currency, included });
  const known = new Set(await mapInSlices(earlier, keyOf));
  const now = await mapInSlices(warnings, (one) => presentWarning(one, run.currency));
  return now.filter((warning) => !known.has(keyOf(warning)));
}
