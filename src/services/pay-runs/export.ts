import { payerSchema, zoneOf, type Company } from "@/domain/company/company";
import { dayIn, lastDayOf } from "@/domain/dates/calendar";
import { conflict, isRefusal } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { exactNumber } from "@/domain/money/money";
import type { Order } from "@/domain/pay-runs/bank-file";
import { paymentDay } from "@/domain/pay-runs/banking-days";
import { nachaLines } from "@/domain/pay-runs/nacha";
import { referenceOf, type FileNotes, type RunFormat } from "@/domain/pay-runs/pay-run";
import { sepaLines } from "@/domain/pay-runs/sepa";
import type { Actor } from "@/domain/people/actor";
import { openBankDetails } from "@/infra/bank-details";
import { read, write } from "@/infra/db/client";
import type { PayRun } from "@/infra/db/generated/client";
import { payeesOf } from "@/infra/db/pay-run-queries";
import { decrypt } from "@/infra/secret";
import { mapInSlices } from "@/infra/slices";
import { companyOf } from "../company/company";
import { record } from "../history/record";
import { CSV_TYPE, type Download } from "../reports/download";
import { zipChunks } from "../reports/zip";
import { cancelled } from "./contents";
import { notesOn } from "./file-notes";
import { findRun } from "./get";
import { quickBooksCsv, xeroCsv, xeroParts } from "./ledger-files";
import { payeesCsv, runCsv } from "./tables";

async function orderOf(run: PayRun, company: Company, isForBank: boolean, date?: string): Promise<Order> {
  // Payer details that were blank when the run was created fall back to the current settings.
  const frozen = payerSchema.parse(JSON.parse(decrypt(run.payer, `run ${run.id}`)));
  const payer = { ...company, ...Object.fromEntries(Object.entries(frozen).filter(([, value]) => value)) };
  if (frozen.iban) payer.bic = frozen.bic;
  const transfers = await mapInSlices(
    await payeesOf(read(), run),
    ({ number, employeeId, name, total, bankDetails, personKey }) => ({
      number,
      employeeId,
      name,
      amount: exactNumber(total),
      ...openBankDetails(bankDetails, personKey),
    }),
  );
  const timeZone = zoneOf(company);
  // Only banks reject a past date, and only an unpaid run's file has yet to be sent.
  const madeOn = dayIn(run.createdAt, timeZone);
  const today = isForBank && !run.paidAt ? dayIn(new Date(), timeZone) : madeOn;
  return {
    ...run,
    reference: referenceOf(run),
    timeZone,
    date: date ?? paymentDay(madeOn, today, run.currency),
    payer,
    transfers,
  };
}

/** Banks reject zero transfers. Planning holds back negative totals, so one here is a bug and must not be skipped. */
function withoutZeros(order: Order): Order {
  if (order.transfers.some(({ amount }) => amount < 0)) throw new Error(`Run ${order.id} has a payee below zero.`);
  const transfers = order.transfers.filter(({ amount }) => amount !== 0);
  if (transfers.length === 0) throw conflict("nothing_to_pay", "This run's total is zero, so it needs no bank file.");
  return { ...order, transfers };
}

async function fileOf(format: RunFormat, order: Order, company: Company, split: boolean): Promise<Download> {
  const named = (ending: string) => `pay-run-${order.reference}${ending}`;
  const csv = (chunks: Download["chunks"]) => ({
    filename: named(format === "csv" ? ".csv" : `-${format}.csv`),
    contentType: CSV_TYPE,
    chunks,
  });
  const text = (lines: string[]) => [Buffer.from(`${lines.join("\n")}\n`)];
  const [bookedOn = ""] = [lastDayOf(order.month), dayIn(order.createdAt, order.timeZone)].sort();
  switch (format) {
    case "csv":
      return csv(runCsv(order));
    case "payees":
      return csv(payeesCsv(order));
    case "xero": {
      const parts = split ? await xeroParts(order, company, bookedOn) : [xeroCsv(order, company, bookedOn)];
      if (parts.length === 1 && parts[0]) return csv(parts[0]);
      const entries = parts.map((content, place) => ({
        name: named(`-xero-${place + 1}.csv`),
        content,
        date: order.createdAt,
      }));
      return { filename: named("-xero.zip"), contentType: "application/zip", chunks: zipChunks(entries) };
    }
    case "quickbooks":
      return csv(quickBooksCsv(order, company, bookedOn));
    case "sepa":
      return {
        filename: named("-sepa.xml"),
        contentType: "application/xml",
        chunks: text(sepaLines(withoutZeros(order))),
      };
    case "nacha":
      return {
        filename: named(".ach"),
        contentType: "text/plain; charset=us-ascii",
        chunks: text(nachaLines(withoutZeros(order))),
      };
  }
}

/**
 * The same run and date always produce the same bytes. Each export is recorded, because a bank file can be sent twice
 * and contains full account numbers.
 */
export async function exportRun(
  actor: Actor,
  id: string,
  format: RunFormat,
  { date, split = false }: { date?: string; split?: boolean } = {},
): Promise<Download> {
  const run = await findRun(read(), actor, id);
  if (run.status === "cancelled") throw cancelled();
  if (await read().historyEntry.findFirst({ where: { subjectId: id, action: "purged" } }))
    throw conflict("purged", "Expenses of this run have been purged, so its files would not be whole.");
  const company = await companyOf(read());
  const order = await orderOf(run, company, format === "sepa" || format === "nacha", date);
  const file = await fileOf(format, order, company, split).catch((error: unknown) => {
    // The usual advice, to cancel the run and create another, would pay a paid run twice.
    if (run.status !== "paid" || !isRefusal(error) || error.code !== "no_bank_details") throw error;
    throw conflict(
      error.code,
      "This run is paid. Its bank file cannot be made, since a payee's account is missing or has been erased.",
      error.fields,
    );
  });
  const notes = ["sepa", "xero", "quickbooks"].includes(format) ? await notesOn(order, company) : [];
  const warnings = notes.filter((note) => note.format === format).map(({ message }) => message);
  await write(async (tx) => {
    if ((await findRun(tx, actor, id)).status === "cancelled") throw cancelled();
    await record(tx, actor, {
      subject: "pay_run",
      subjectId: id,
      action: "exported",
      changes: changesBetween({}, { format, warnings: warnings.length > 0 ? warnings : null }),
    });
  });
  return file;
}

export async function fileNotes(actor: Actor, id: string): Promise<FileNotes> {
  const run = await findRun(read(), actor, id);
  const company = await companyOf(read());
  const order = await orderOf(run, company, true);
  return { payment_date: order.date, notes: await notesOn(order, company) };
}
