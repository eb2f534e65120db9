import { createHash } from "node:crypto";
import type { StoredLine } from "@/infra/db/pay-run-queries";
import type { PlannedPayee } from "./plan";

/** All that a run pays by, for its history entry. Payees are in order of number, and lines of expense. */
export function digestOf(payer: string, payees: PlannedPayee[], lines: StoredLine[]): string {
  const hash = createHash("sha256").update(payer);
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
