import { createHash } from "node:crypto";
import type { StoredBooking } from "@/infra/db/booking-queries";
import type { StoredLine } from "@/infra/db/pay-run-queries";
import type { PlannedPayee } from "./plan";

/** All that a run pays by, for its history entry. Payees are in order of number, and lines and bookings in order of expense. */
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
  // A run with no bookings and no checklist has the digest that the first release gave it.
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
