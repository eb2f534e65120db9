import { stringify } from "csv-stringify/sync";
import { toDecimal } from "@/domain/money/money";
import type { Actor } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import { importStatement } from "../cards/import";

/** Imports a made-up statement: the company-paid expenses, a purchase with no receipt, a fee and a repayment. */
export async function importSampleStatement(finance: Actor, afterSeq: number, today: string): Promise<void> {
  const paid = await read().receipt.findMany({
    where: { seq: { gt: afterSeq }, paidBy: "company" },
    orderBy: { seq: "desc" },
  });
  const holder = paid[0]?.ownerKey ?? "";
  const rows = [
    ["Date", "Description", "Cardholder", "Amount"],
    ...paid.map((one) => [
      one.expenseDate,
      one.merchant.toUpperCase().slice(0, 22),
      one.ownerKey,
      toDecimal(Number(one.amount), one.currency),
    ]),
    [today, "SQ *SAMPLE COFFEE BAR", holder, "7.35"],
    [today, "ANNUAL FEE", holder, "45.00"],
    [today, "PAYMENT RECEIVED, THANK YOU", holder, "-250.00"],
  ];
  await importStatement(finance, Buffer.from(stringify(rows)), { preview: false, purchases: "positive" });
}
