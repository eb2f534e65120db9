// Indexes that narrow a list down. Each yields candidates, which the list's own conditions then check.
import { STATUSES } from "@/domain/approvals/status";
import { FIELDS, type KeyWith } from "@/domain/expenses/fields";
import type { Filter } from "@/domain/expenses/filters";
import type { Db } from "./client";
import { containsText, wordsOf } from "./expense-queries";
import { sql, raw, join, byIndex, isPostgres, lookUp, rowsOf, type Sql } from "./sql";

const MAX_FEW = 3000;

/** Each filter's column has a partial index, which leaves out this value. The likeliest to be rare come first. */
const UNINDEXED_VALUES = { trip: "", project: "", kind: "receipt", paidBy: "employee" } satisfies Record<
  Exclude<KeyWith<"isFilter">, "category" | "currency"> | "kind",
  string
>;

const isAnyOf = (column: string, values: readonly string[]) => sql`"${raw(column)}" IN (${join([...values])})`;

const withLine = (column: string, values: string[]) =>
  sql`SELECT "receiptSeq" AS "seq" FROM "ExpenseLine" WHERE ${isAnyOf(column, values)}`;

function withRareValues(filter: Filter): Sql[] {
  return (Object.keys(UNINDEXED_VALUES) as (keyof typeof UNINDEXED_VALUES)[]).flatMap((column) => {
    const usual = UNINDEXED_VALUES[column];
    const values: string[] = filter[column === "kind" ? column : FIELDS[column].name] ?? [];
    if (values.length === 0 || values.includes(usual)) return [];
    const own = sql`SELECT "seq" FROM "Receipt" WHERE ${isAnyOf(column, values)} AND ${raw(`"${column}" <> '${usual}'`)}`;
    return column === "project" ? sql`${own} UNION ALL ${withLine(column, values)}` : own;
  });
}

/**
 * The expenses that the commonest filters leave, with the column to sort them by. Where it can, it reads an index alone,
 * which is ten times as fast as reading rows. Naming every status lets the index seek on the columns after that one.
 */
export function sortableCandidates(filter: Filter, column: string): Sql | undefined {
  const { category, currency, status, paid, from, to } = filter;
  const columns = raw(`"seq", "${column}" AS "value"`);
  const select = (index: string, ...conditions: Sql[]) =>
    sql`SELECT ${columns} FROM "Receipt" ${byIndex(index)} WHERE ${join(conditions, " AND ")}`;
  if (isPostgres() && isSearchAlone(filter)) {
    return column === "seq"
      ? sql`SELECT ${columns} FROM (${textsWithWords(filter)}) t`
      : select("ReceiptSearch_sort_idx", sql`"seq" = ANY(ARRAY(${textsWithWords(filter)}))`);
  }
  const inStatus = isAnyOf("status", status?.length ? status : STATUSES);
  const inCurrency = currency?.length ? [isAnyOf("currency", currency)] : [];
  const inDays = from || to ? [sql`"expenseDate" BETWEEN ${from ?? ""} AND ${to ?? "9999"}`] : [];
  if (paid === false) {
    const inRuns = (runs: Sql) => select("Receipt_payRunId_status_expenseDate_idx", runs, inStatus, ...inDays);
    const unpaid = raw(`SELECT "id" FROM "PayRun" WHERE "status" = 'open' OR "stage" IS NOT NULL`);
    const inUnpaidRun = isPostgres() ? sql`"payRunId" = ANY(ARRAY(${unpaid}))` : sql`"payRunId" IN (${unpaid})`;
    return sql`${inRuns(raw(`"payRunId" IS NULL`))} UNION ALL ${inRuns(inUnpaidRun)}`;
  }
  if (category?.length) {
    const own = select(
      "Receipt_category_idx",
      raw(`"category" <> ''`),
      isAnyOf("category", category),
      inStatus,
      ...inCurrency,
      ...inDays,
    );
    return sql`${own} UNION ALL SELECT r."seq", r."${raw(column)}" FROM (${withLine("category", category)}) l ${lookUp("Receipt", "r", raw(`l."seq"`))}`;
  }
  if (currency?.length)
    return select("Receipt_currency_idx", raw(`"currency" <> ''`), ...inCurrency, inStatus, ...inDays);
  return from && to ? select("Receipt_status_expenseDate_seq_idx", inStatus, ...inDays) : undefined;
}

/** One or two letters are the prefix of a trigram, except at the end of a text. A text ends in its amount, if there is one. */
const withLetters = (letters: string) =>
  sql`SELECT "doc" AS "seq" FROM "ReceiptTerms" WHERE "term" >= ${letters} AND "term" <= ${`${letters}\u{10ffff}`}
    UNION ALL SELECT "seq" FROM "Receipt" WHERE "amount" = 0`;

/** PostgreSQL's index needs three letters or digits in a row. */
export const hasTrigram = (filter: Filter) =>
  wordsOf(filter).some((spellings) => spellings.every((text) => /[\p{L}\p{N}]{3}/u.test(text)));

function isSearchAlone({ q, ...others }: Filter): boolean {
  const isUnset = (value: unknown) => value === undefined || (Array.isArray(value) && value.length === 0);
  return hasTrigram({ q }) && Object.values(others).every(isUnset);
}

function textsWithWords(filter: Filter): Sql {
  const conditions = wordsOf(filter).map((spellings) => sql`(${join(spellings.map(containsText), " OR ")})`);
  return sql`SELECT t."seq" FROM "ReceiptText" t WHERE ${join(conditions, " AND ")}`;
}

/** Without MATERIALIZED, PostgreSQL would read every text in the hope of reaching the limit early. */
function withWords(filter: Filter): Sql {
  const others = sortableCandidates(filter, "seq");
  const both = others
    ? sql`${textsWithWords(filter)} INTERSECT SELECT "seq" FROM (${others}) c`
    : textsWithWords(filter);
  return sql`WITH found AS MATERIALIZED (${both}) SELECT "seq" FROM found`;
}

export function searchCandidates(filter: Filter): Sql[] {
  if (isPostgres()) return hasTrigram(filter) && !isSearchAlone(filter) ? [withWords(filter)] : [];
  const short = wordsOf(filter).filter((spellings) => /^\p{L}{1,2}$/u.test(spellings.join()));
  return short.slice(0, 3).flat().map(withLetters);
}

export const unsortedCandidates = (filter: Filter) => [...withRareValues(filter), ...searchCandidates(filter)];

/** The rows of the first of these queries that has only a few. */
export async function fewOf(db: Db, queries: Sql[]): Promise<{ seq: number }[] | undefined> {
  for (const query of queries) {
    const rows = await rowsOf<{ seq: number }>(db, sql`${query} LIMIT ${MAX_FEW}`);
    if (rows.length < MAX_FEW) return rows;
  }
  return undefined;
}
