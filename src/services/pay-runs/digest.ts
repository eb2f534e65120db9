import { createHash } from "node:crypto";
import type { Plan } from "./plan";

export type RunParts = Pick<Plan, "payees" | "lines" | "bookings" | "adjustments">;

/**
 * Hashes everything that determines a run's payments, for its history entry. Payees must be sorted by number, lines and
 * bookings by expense, and adjustments by their order and kind.
 */
export function digestOf(
  { payer, checklist }: { payer: string; checklist: string | null },
  { payees, lines, bookings, adjustments }: RunParts,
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
  // A run with no bookings, adjustments or checklist must keep the digest that the first release computed.
  for (const { receiptSeq, receiptId, employeeId, name, amount, personal, rate, rateDate } of bookings)
    hash.update(JSON.stringify(["booking", receiptSeq, receiptId, employeeId, name, amount, personal, rate, rateDate]));
  for (const { id, kind, payeeNumber, amount, isRepeat } of adjustments)
    hash.update(JSON.stringify(["adjustment", id, kind, payeeNumber, amount, Boolean(isRepeat)]));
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
