import { z } from "zod";
import { notFound } from "@/domain/errors/errors";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import { exactNumber } from "@/domain/money/money";
import { presentHeld, storedHeldSchema } from "@/domain/pay-runs/held";
import { referenceOf, type PayRun, type RunPreview, type RunScope } from "@/domain/pay-runs/pay-run";
import { storedWarningsSchema, presentWarning, storedWarningSchema } from "@/domain/pay-runs/warnings";
import type { Actor } from "@/domain/people/actor";
import { accountInShort } from "@/domain/people/bank-details";
import { requirePermission } from "@/domain/people/permissions";
import { openBankDetails } from "@/infra/bank-details";
import { adjustmentLinesOf } from "@/infra/db/adjustment-queries";
import { storedBookings, type StoredBooking } from "@/infra/db/booking-queries";
import { read, type Db } from "@/infra/db/client";
import type { PayRun as RunRow } from "@/infra/db/generated/client";
import { storedLines, payeesOf, type StoredLine } from "@/infra/db/pay-run-queries";
import { everyone } from "@/infra/db/people-queries";
import { awaitingReading } from "@/infra/db/warning-queries";
import { mapInSlices, readInSlices, SLICE } from "@/infra/slices";
import type { RunParts } from "./digest";
import { exportedAt } from "./exported";
import { lateWarnings } from "./late-warnings";
import { countExpenses, planBetweenRuns, type PlannedPayee } from "./plan";
import { CREATED_RUNS } from "./stages";
import { warningsFor, warningsId } from "./warnings";

export async function findRun(db: Db, actor: Actor, id: string): Promise<RunRow> {
  requirePermission(actor, "manage:pay_runs");
  const run = await db.payRun.findUnique({ where: { id, ...CREATED_RUNS } });
  if (!run) throw notFound("pay run");
  return run;
}

export const partsOfRun = async (db: Db, run: RunRow): Promise<RunParts> => ({
  payees: await payeesOf(db, run),
  lines: await readInSlices<StoredLine>((last) => storedLines(db, run.seq, last?.receiptSeq ?? 0, SLICE)),
  bookings: await readInSlices<StoredBooking>((last) => storedBookings(db, run.seq, last?.receiptSeq ?? 0, SLICE)),
  adjustments: await adjustmentLinesOf(db, run.seq),
});

const presentBookings = (bookings: StoredBooking[]) => ({
  booked: bookings.map(({ receiptId, employeeId, name, amount }) => ({
    receipt_id: receiptId,
    employee_id: employeeId,
    name,
    amount_cents: amount,
  })),
  booked_cents: exactNumber(sum(bookings.map(({ amount }) => amount))),
});

function presentPayees(
  currency: string,
  { payees, lines, adjustments }: RunParts,
  isOutdated: (payee: PlannedPayee) => boolean,
): Promise<RunPreview["payees"]> {
  const ids = new Map<number, string[]>(payees.map(({ number }) => [number, []]));
  for (const { payeeNumber, receiptId } of lines) ids.get(payeeNumber)?.push(receiptId);
  const adjusted = groupBy(adjustments, ({ payeeNumber }) => payeeNumber);
  return mapInSlices(payees, (payee) => ({
    employee_id: payee.employeeId,
    name: payee.name,
    total_cents: exactNumber(payee.total),
    receipt_ids: ids.get(payee.number) ?? [],
    adjustments: (adjusted.get(payee.number) ?? []).map(({ id, kind, amount }) => ({ id, kind, amount_cents: amount })),
    account: accountInShort(openBankDetails(payee.bankDetails, payee.personKey), currency),
    bank_changed_at: payee.bankChangedAt?.toISOString() ?? null,
    bank_outdated: isOutdated(payee),
    returned_at: payee.returnedAt?.toISOString() ?? null,
  }));
}

async function countUnread(lines: StoredLine[], bookings: StoredBooking[]): Promise<number> {
  const unread = await awaitingReading(read());
  const isUnread = ({ receiptSeq }: { receiptSeq: number }) => unread.has(receiptSeq);
  return countExpenses({ lines: lines.filter(isUnread), bookings: bookings.filter(isUnread) });
}

export async function previewRun(actor: Actor, scope: RunScope): Promise<RunPreview> {
  requirePermission(actor, "manage:pay_runs");
  const plan = await planBetweenRuns(scope);
  const { month, currency, total, lines, bookings, held } = plan;
  const checklist = await warningsFor(read(), plan);
  return {
    month,
    currency,
    total_cents: total,
    receipt_count: countExpenses({ lines, bookings }),
    payees: await presentPayees(currency, plan, () => false),
    ...presentBookings(bookings),
    held: held.map((one) => presentHeld(one, currency)),
    warnings: await mapInSlices(checklist.warnings, (one) => presentWarning(one, currency)),
    unread_count: await countUnread(lines, bookings),
    rates: checklist.rates,
    warnings_id: warningsId(checklist),
  };
}

const summaryOf = (run: Omit<RunRow, "held" | "payer" | "checklist">) => ({
  id: run.id,
  reference: referenceOf(run),
  month: run.month,
  status: run.status,
  currency: run.currency,
  total_cents: exactNumber(run.total),
  receipt_count: run.receiptCount,
  created_at: run.createdAt.toISOString(),
  paid_at: run.paidAt?.toISOString() ?? null,
});

/** A run that has just been made has no late warnings, so with `isNew` they are not looked for. */
export async function presentRun(run: RunRow, isNew = false): Promise<PayRun> {
  const people = run.status === "open" ? await everyone(read()) : [];
  const currentBankDetails = new Map(people.map(({ key, bankDetails }) => [key, bankDetails]));
  const isOutdated = ({ personKey, bankDetails }: PlannedPayee) =>
    currentBankDetails.has(personKey) && currentBankDetails.get(personKey) !== bankDetails;
  const parts = await partsOfRun(read(), run);
  const { lines, bookings } = parts;
  const payees = await presentPayees(run.currency, parts, isOutdated);
  const held = storedHeldSchema.parse(JSON.parse(run.held)).map((one) => presentHeld(one, run.currency));
  const stored = z
    .object({ warnings: z.array(z.unknown()), rates: storedWarningsSchema.shape.rates })
    .parse(run.checklist ? JSON.parse(run.checklist) : { warnings: [], rates: [] });
  const warnings = await mapInSlices(stored.warnings, (one) =>
    presentWarning(storedWarningSchema.parse(one), run.currency),
  );
  return {
    ...summaryOf(run),
    warnings,
    late_warnings:
      run.status === "open" && !isNew ? await lateWarnings(read(), run, { people, ...parts }, warnings) : [],
    unread_count: run.status === "open" ? await countUnread(lines, bookings) : 0,
    rates: stored.rates,
    exported_at: await exportedAt(read(), run),
    payees,
    ...presentBookings(bookings),
    held,
  };
}

export const getRun = async (actor: Actor, id: string) => presentRun(await findRun(read(), actor, id));

/** Newest first, without payees. */
export async function listRunSummaries(actor: Actor, month?: string) {
  requirePermission(actor, "manage:pay_runs");
  return (
    await read().payRun.findMany({
      where: { month, ...CREATED_RUNS },
      omit: { held: true, payer: true, checklist: true },
      orderBy: { seq: "desc" },
    })
  ).map(summaryOf);
}
