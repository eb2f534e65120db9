import { z } from "zod";
import { ASIDE_REASONS, type CardLine, type LineQuery, type ListedLine } from "@/domain/cards/card-line";
import { isRefused, stateOf } from "@/domain/cards/matches";
import { invalid } from "@/domain/errors/errors";
import { groupBy } from "@/domain/lists/group-by";
import { personKey, type Actor } from "@/domain/people/actor";
import { can, canSee } from "@/domain/people/permissions";
import { candidatesBetween } from "@/infra/db/card-candidates";
import { pageOfLines, cardLines, type LineFilter, type LineRow } from "@/infra/db/card-queries";
import { loadComparer, daysAround } from "@/infra/db/card-surroundings";
import { read } from "@/infra/db/client";
import { companyRow } from "@/infra/db/company-queries";
import { SLICE, inSlices, slicesOf } from "@/infra/slices";
import { csvChunks, money, type Columns } from "../reports/csv";
import { CSV_TYPE, type Download } from "../reports/download";

const MAX_SUGGESTIONS = 3;
const SUGGESTED_AT_ONCE = 50;

type PresentedField =
  "id" | "employeeId" | "date" | "description" | "amount" | "currency" | "card" | "expenses" | "gap" | "setAside";

export const presentLine = (row: Pick<LineRow, PresentedField>): CardLine => ({
  id: row.id,
  employee_id: row.employeeId,
  date: row.date,
  description: row.description,
  amount_cents: row.amount,
  currency: row.currency,
  receipt_id: row.expenses[0]?.id ?? null,
  receipt_ids: row.expenses.map(({ id }) => id),
  gap_cents: row.gap,
  card: row.card,
  state: stateOf(row),
  set_aside: ASIDE_REASONS.find((reason) => reason === row.setAside) ?? null,
});

/** Returns null if the actor asks only for lines that they may not see. */
function filterFor(actor: Actor, { employee_id: ids, ...filter }: Omit<LineQuery, "limit">): LineFilter | null {
  const personKeys = ids?.length ? ids.map(personKey) : undefined;
  if (can(actor, "manage:cards")) return { ...filter, personKeys };
  return personKeys && !personKeys.includes(actor.key) ? null : { ...filter, personKeys: [actor.key] };
}

async function withSuggestions(actor: Actor, rows: LineRow[]): Promise<ListedLine[]> {
  const open = rows.filter((row) => ["missing", "differs"].includes(stateOf(row)) && row.personKey !== null);
  const range = daysAround(
    open.map(({ date }) => date),
    1,
  );
  const near = range
    ? await candidatesBetween(read(), [...new Set(open.flatMap((row) => row.personKey ?? []))], ...range)
    : [];
  // An expense that comes to more than its lines may account for another.
  const short = await cardLines(
    read(),
    near.flatMap(({ seq, lineId }) => (lineId ? seq : [])),
  );
  const hasRoom = new Set(
    short.flatMap((line) => (line.gap * line.amount < 0 ? line.expenses.map(({ seq }) => seq) : [])),
  );
  const free = near.filter(
    (one) => (!one.lineId || hasRoom.has(one.seq)) && one.status !== "rejected" && canSee(actor, one),
  );
  const { possible } = await loadComparer(read(), (await companyRow(read())).homeCurrency, open, free);
  const byOwner = groupBy(free, ({ ownerKey }) => ownerKey);
  return rows.map((row) => ({
    ...presentLine(row),
    employee_name: row.name,
    suggestions: ((open.includes(row) && byOwner.get(row.personKey ?? "")) || [])
      .flatMap((expense) => [possible(row, expense) ?? []].flat().map(({ cost }) => ({ expense, cost })))
      .filter(({ expense }) => !isRefused(row, expense) && (row.expenses.length === 0 || !expense.lineId))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, MAX_SUGGESTIONS)
      .map(({ expense: { id, merchant, expenseDate, amount, currency, status } }) => ({
        ...{ receipt_id: id, merchant, expense_date: expenseDate, amount_cents: amount, currency, status },
      })),
  }));
}

function parseCursor(cursor: string) {
  const [date, id] =
    z.tuple([z.iso.date(), z.string().regex(/^[0-9a-f]{32}$/)]).safeParse(cursor.split("_")).data ?? [];
  if (!date || !id) throw invalid({ cursor: "This is not a cursor from a list of card lines." });
  return { date, id };
}

export async function listLines(actor: Actor, { limit, cursor, ...query }: LineQuery) {
  const filter = filterFor(actor, query);
  const rows = filter ? await pageOfLines(read(), filter, limit + 1, cursor ? parseCursor(cursor) : undefined) : [];
  const items = [] as ListedLine[];
  const last = rows.length > limit ? rows[limit - 1] : undefined;
  for await (const some of inSlices(rows.slice(0, limit), SUGGESTED_AT_ONCE))
    items.push(...(await withSuggestions(actor, some)));
  return { items, nextCursor: last ? `${last.date}_${last.id}` : null };
}

export async function* eachLine(filter: LineFilter): AsyncIterable<LineRow> {
  for await (const rows of slicesOf<LineRow>((last) => pageOfLines(read(), filter, SLICE, last))) yield* rows;
}

const COLUMNS: Columns<LineRow> = {
  date: (row) => row.date,
  employee_id: (row) => row.employeeId,
  employee_name: (row) => row.name,
  card: (row) => row.card && `••••${row.card}`,
  description: (row) => row.description,
  amount: (row) => money(row.amount, row.currency),
  currency: (row) => row.currency,
  state: stateOf,
  set_aside: (row) => row.setAside,
  receipt_id: (row) => row.expenses[0]?.id ?? null,
  id: (row) => row.id,
  receipt_ids: (row) => row.expenses.map(({ id }) => id).join(" "),
  gap: (row) => money(row.gap, row.currency),
};

export function exportLines(actor: Actor, query: LineQuery): Download {
  const filter = filterFor(actor, query);
  const filename = `card-lines${query.month ? `-${query.month}` : ""}.csv`;
  return { filename, contentType: CSV_TYPE, chunks: csvChunks(COLUMNS, filter ? eachLine(filter) : []) };
}
