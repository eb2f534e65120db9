import { formatDay, lastDayOf } from "@/domain/dates/calendar";
import { MAX_AMOUNT, exactNumber } from "@/domain/money/money";
import type { Held } from "@/domain/pay-runs/pay-run";
import { RATE_DAYS, convert, rateInDigits } from "@/domain/rates/convert";
import type { Db } from "@/infra/db/client";
import type { Payee, Person } from "@/infra/db/generated/client";
import { payableQuery, type NewLine, type Payable } from "@/infra/db/pay-run-queries";
import { rowsOf } from "@/infra/db/sql";
import { SLICE, readInSlices, slicesOf } from "@/infra/slices";
import { companyOf } from "../company/settings";
import { rateFinder } from "../rates/find";

export type PlannedPayee = Omit<Payee, "runSeq">;

export interface Plan {
  month: string;
  currency: string;
  total: number;
  payees: PlannedPayee[];
  lines: NewLine[];
  held: Held[];
}

const PERSON = {
  key: true,
  employeeId: true,
  name: true,
  email: true,
  bankDetails: true,
  bankChangedAt: true,
} as const;

export const everyone = (db: Db) =>
  readInSlices<Pick<Person, keyof typeof PERSON>>((last) =>
    db.person.findMany({ where: { key: { gt: last?.key } }, select: PERSON, orderBy: { key: "asc" }, take: SLICE }),
  );

const payable = (db: Db, month: string) =>
  slicesOf<Payable>((last) => rowsOf(db, payableQuery(lastDayOf(month), SLICE, last)));

/** What a run for that month would pay now. It only reads. */
export async function planRun(db: Db, month: string): Promise<Plan> {
  const { home_currency: home } = await companyOf(db);
  const findRate = rateFinder(db, home);
  const byOwner = new Map<string, { lines: Omit<NewLine, "payeeNumber">[]; held: Omit<Held, "employee_id">[] }>();
  for await (const rows of payable(db, month)) {
    for (const { seq, id, version, ownerKey, amount: claimed, currency, expenseDate } of rows) {
      const theirs = byOwner.get(ownerKey) ?? { lines: [], held: [] };
      byOwner.set(ownerKey, theirs);
      const hold = (reason: string) =>
        theirs.held.push({ receipt_id: id, reason, currency, expense_date: expenseDate });
      const rate = await findRate(currency, expenseDate);
      const amount = rate ? convert(claimed, currency, home, rate) : 0n;
      if (!rate)
        hold(`No rate from ${currency} to ${home} for ${formatDay(expenseDate)} or the ${RATE_DAYS} days before.`);
      else if (amount > MAX_AMOUNT) hold(`It comes to more ${home} than one expense may. Check the rate.`);
      else
        theirs.lines.push({
          receiptSeq: seq,
          receiptId: id,
          version,
          amount: Number(amount),
          rate: rateInDigits(rate),
          rateDate: rate.date,
        });
    }
  }

  const plan: Plan = { month, currency: home, total: 0, payees: [], lines: [], held: [] };
  for (const { key, employeeId, name, bankDetails, bankChangedAt } of await everyone(db)) {
    const { lines = [], held = [] } = byOwner.get(key) ?? {};
    for (const one of held) plan.held.push({ ...one, employee_id: employeeId });
    if (lines.length === 0) continue;
    const number = plan.payees.length + 1;
    plan.payees.push({
      employeeId,
      name,
      bankDetails,
      bankChangedAt,
      number,
      personKey: key,
      total: lines.reduce((sum, { amount }) => sum + BigInt(amount), 0n),
    });
    for (const line of lines) plan.lines.push(Object.assign(line, { payeeNumber: number }));
  }
  plan.lines.sort((a, b) => a.receiptSeq - b.receiptSeq);
  return { ...plan, total: exactNumber(plan.payees.reduce((sum, { total }) => sum + total, 0n)) };
}
