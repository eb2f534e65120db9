import type { Imported } from "@/domain/cards/card-line";
import { addDays, localDay } from "@/domain/dates/calendar";
import type { Expense } from "@/domain/expenses/expense";
import { toDecimal } from "@/domain/money/money";
import { counted } from "@/domain/text/text";
import { report } from "./figures";
import { disturbing } from "./queries";
import type { Target } from "./target";

const LINES = 50_000;

/** A line for each of the latest expenses, so that nearly every line makes a match, a flag and an entry of the history. */
async function statementOf(target: Target): Promise<Buffer> {
  const rows = ["Date,Description,Cardholder,Amount,Currency"];
  let path: string | undefined = `/receipts?limit=1000&sort=-expense_date&kind=receipt&to=${localDay(new Date())}`;
  while (path && rows.length <= LINES) {
    const { body, headers } = await target.ok("GET", path);
    for (const one of JSON.parse(body.toString()) as Expense[]) {
      const day = addDays(one.expense_date ?? "", rows.length % 3);
      const text = `SQ *${one.merchant?.toUpperCase().slice(0, 18)}`;
      rows.push(
        `${day},"${text}",${one.employee_id},${toDecimal(one.amount_cents ?? 0, one.currency)},${one.currency}`,
      );
    }
    path = /<(.*)>/.exec(String(headers.link))?.[1];
  }
  return Buffer.from(rows.join("\n"));
}

/** The import is undone again, so the bench can be repeated. */
export async function benchCards(target: Target): Promise<void> {
  const file = await statementOf(target);
  let body = Buffer.alloc(0) as Buffer;
  const importing = await disturbing(target, async () => {
    const answer = await target.send("POST", "/statements?purchases=positive", [file], "text/csv");
    if (answer.status !== 200) throw new Error(`The statement was refused: ${answer.body.toString().slice(0, 300)}`);
    body = answer.body;
  });
  const { id, lines } = JSON.parse(body.toString()) as Imported;
  report(`importing ${counted(lines.length, "card line")}`, importing);
  report("  of which were matched", String(lines.filter(({ receipt_id }) => receipt_id).length));
  report("  undoing it", await disturbing(target, () => target.ok("DELETE", `/statements/${id}`)));
}
