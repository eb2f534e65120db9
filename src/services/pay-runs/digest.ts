import { createHash } from "node:crypto";
import type { StoredBooking } from "@/infra/db/booking-queries";
import type { StoredLine } from "@/infra/db/pay-run-queries";
import type { PlannedPayee } from "./plan";

/**
 * Hashes everything that determines a run's payments, for its history entry. Payees must be sorted by number, and lines
 * and bookings by expense.
 */
export function digestOf(
  { payer, checklist }: { payer: string; checklist: string | null },
  payees: PlannedPayee[],
  lines: StoredLine[],
  bookings: StoredBooking[],
): string {
  const hash = createHash("sha256").update(payer + (checklist ?? ""));
  for (const payee of payees)
    hash.update(
      JSON.stringify([
        payee.number,
        payee.personKey,
        payee.employeeId,
        payee.name,
        payee.bankDetails,
        String(payee.total),
      ]),
    );
  // A run with no bookings and no checklist must keep the digest that the first release computed.
  for (const { receiptSeq, receiptId, employeeId, name, amount, personal, rate, rateDate } of bookings)
    hash.update(JSON.stringify(["booking", receiptSeq, receiptId, employeeId, name, amount, personal, rate, rateDate]));
  return hash
    .update(
      lines
        .map((line) =>
          [line.receiptSeq, line.receiptId, line.payeeNumber, line.amount, line.rate, line.rateDate].join(),
        )
        .join(";"),
    )
    .digest("hex");
}
