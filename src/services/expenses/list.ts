import { z } from "zod";
import { zoneOf } from "@/domain/company/company";
import { invalid } from "@/domain/errors/errors";
import type { Expense } from "@/domain/expenses/expense";
import type { Filter, ListQuery } from "@/domain/expenses/filters";
import { splitLines, type Line } from "@/domain/expenses/lines";
import type { Sort } from "@/domain/expenses/sorts";
import type { Actor } from "@/domain/people/actor";
import { canSee } from "@/domain/people/permissions";
import { read } from "@/infra/db/client";
import { expensesBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { pageOf, type Position } from "@/infra/db/list-pages";
import { inSlices } from "@/infra/slices";
import { companyOf } from "../company/company";
import { presentExpense } from "./present";

const BATCH = 100;

function encodeCursor(sort: Sort, { value, seq }: Position): string {
  return Buffer.from(JSON.stringify([sort, value, seq])).toString("base64url");
}

function parseCursor(sort: Sort, cursor: string): Position {
  const shape = z.tuple([
    z.literal(sort),
    sort.endsWith("expense_date") ? z.string().regex(/^[\d-]*$/) : z.int(),
    z.int32(),
  ]);
  try {
    const [, value, seq] = shape.parse(JSON.parse(Buffer.from(cursor, "base64url").toString()));
    return { value, seq };
  } catch {
    throw invalid({ cursor: "This is not a cursor from a list with the same sort." });
  }
}

async function* load(actor: Actor, positions: Position[]): AsyncIterable<ExpenseRow> {
  for await (const some of inSlices(positions, BATCH)) {
    const order = some.map(({ seq }) => seq);
    const rows = await expensesBySeq(read(), order);
    const bySeq = new Map(rows.map((row) => [row.seq, row]));
    for (const seq of order) {
      const row = bySeq.get(seq);
      // The expense may have been withdrawn or deleted since the page was queried.
      if (row && canSee(actor, row)) yield row;
    }
  }
}

export async function listExpenses(actor: Actor, { sort, limit, cursor, ...filter }: ListQuery) {
  const after = cursor ? parseCursor(sort, cursor) : undefined;
  const positions = await pageOf(read(), actor, { filter, sort, limit: limit + 1, after });
  const last = positions.length > limit ? positions[limit - 1] : undefined;
  const items: Expense[] = [];
  for await (const row of load(actor, positions.slice(0, limit))) items.push(presentExpense(actor, row));
  return { items, nextCursor: last ? encodeCursor(sort, last) : null };
}

/** An expense plus the fields that exports need and the API does not have. */
export interface ExportedExpense extends Expense {
  originals: ExpenseRow["files"];
  split: Line[];
  homeCurrency: string;
  timeZone: string;
}

/**
 * Streams all matching expenses by date, for exports. The set is fixed first, so a concurrent edit cannot list an
 * expense twice.
 */
export async function eachExpense(actor: Actor, filter: Filter): Promise<AsyncIterable<ExportedExpense>> {
  const positions = await pageOf(read(), actor, { filter, sort: "expense_date", limit: Number.MAX_SAFE_INTEGER });
  const company = await companyOf(read());
  const common = { homeCurrency: company.home_currency, timeZone: zoneOf(company) };
  return (async function* () {
    for await (const row of load(actor, positions))
      yield Object.assign(presentExpense(actor, row), { originals: row.files, split: splitLines(row), ...common });
  })();
}
