import type { Status } from "@/domain/approvals/status";
import { addMonths } from "@/domain/dates/calendar";
import type { MonthFilter } from "@/domain/expenses/filters";
import { businessLines, owedOf, totalOf } from "@/domain/expenses/lines";
import type { Actor } from "@/domain/people/actor";
import { addTo, type Overview, type Spending, type Stage, type Stages } from "@/domain/reports/overview";
import { read } from "@/infra/db/client";
import { plainSumQuery, type MonthRow } from "@/infra/db/report-queries";
import { onlyRow } from "@/infra/db/sql";
import { yieldToRequests, inSlices } from "@/infra/slices";
import { companyOf } from "../company/company";
import { valuedExpenses } from "./valued";

const TREND_MONTHS = 12;

/** Drafts and rejected expenses are not spending, unless the filter asks for them. */
const spendingStatuses = ({ status }: MonthFilter): Status[] =>
  status?.length ? status : ["pending_review", "approved"];

const stageOf = ({ status, runStatus }: MonthRow): Stage =>
  status !== "approved" ? status : runStatus === "paid" ? "paid" : "owed";

const add = (sums: Map<string, number>, name: string, amount: number) => sums.set(name, (sums.get(name) ?? 0) + amount);

const largestFirst = (sums: Map<string, number>): Spending =>
  [...sums].map(([name, amount_cents]) => ({ name, amount_cents })).sort((a, b) => b.amount_cents - a.amount_cents);

async function withNames(people: Map<string, { count: number; stages: Stages }>): Promise<Overview["people"]> {
  const rows: Overview["people"] = [];
  for await (const keys of inSlices([...people.keys()].sort())) {
    const select = { key: true, employeeId: true, name: true };
    for (const { key, employeeId, name } of await read().person.findMany({
      where: { key: { in: keys } },
      select,
      orderBy: { key: "asc" },
    }))
      rows.push({ employee_id: employeeId, name, count: 0, stages: {}, ...people.get(key) });
  }
  return rows;
}

export async function monthOverview(actor: Actor, filter: MonthFilter): Promise<Overview> {
  const { home_currency: currency } = await companyOf(read());
  const people = new Map<string, { count: number; stages: Stages }>();
  const categories = new Map<string, number>();
  const projects = new Map<string, number>();
  const missing = new Map<string, number>();
  const total: Stages = {};
  let companyPaid = 0;
  for await (const some of valuedExpenses(actor, filter, currency)) {
    for (const { row, lines, inHome } of some) {
      const person = people.get(row.ownerKey) ?? { count: 0, stages: {} };
      people.set(row.ownerKey, person);
      person.count++;
      const owed = owedOf(lines, row.paidBy);
      if (owed !== 0)
        for (const stages of [person.stages, total])
          addTo(stages, stageOf(row), row.currency, owed, inHome && owedOf(inHome, row.paidBy));

      if (!spendingStatuses(filter).includes(row.status)) continue;
      if (!inHome) add(missing, `${row.expenseDate} ${row.currency}`, 1);
      for (const { category, project, amount } of businessLines(inHome ?? [])) {
        add(categories, category, amount);
        add(projects, project, amount);
        if (row.paidBy === "company") companyPaid += amount;
      }
    }
  }
  return {
    month: filter.month,
    currency,
    people: await withNames(people),
    total,
    categories: largestFirst(categories),
    projects: largestFirst(projects),
    company_paid_cents: companyPaid,
    missing_rates: [...missing]
      .sort()
      .map(([key, count]) => ({ date: key.slice(0, 10), currency: key.slice(11), count })),
  };
}

/** Returns the spending in each of the twelve months up to the filter's, counted the same way as the overview. */
export async function spendingTrend(actor: Actor, filter: MonthFilter) {
  const { home_currency: currency } = await companyOf(read());
  const months = [];
  for (let back = TREND_MONTHS - 1; back >= 0; back--) {
    const ofMonth = { ...filter, month: addMonths(filter.month, -back), status: spendingStatuses(filter) };
    let amount = Number((await onlyRow<{ amount: string }>(read(), plainSumQuery(actor, ofMonth, currency))).amount);
    let withoutRate = 0;
    await yieldToRequests();
    for await (const some of valuedExpenses(actor, ofMonth, currency, { exceptPlain: true })) {
      amount += totalOf(some.flatMap(({ inHome }) => businessLines(inHome ?? [])));
      withoutRate += some.filter(({ inHome }) => !inHome).length;
    }
    months.push({ month: ofMonth.month, amount_cents: amount, without_rate: withoutRate });
  }
  return { currency, months };
}
