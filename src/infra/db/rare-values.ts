import { FIELDS, type KeyWith } from "@/domain/expenses/fields";
import type { Filter } from "@/domain/expenses/filters";
import { searchTerms } from "@/domain/expenses/search";
import type { Db } from "./client";
import { isPostgres, join, raw, rowsOf, sql, type Sql } from "./sql";

const MAX_FEW = 3000;

/** Each filter's column has a partial index, which leaves out this value. The likeliest to be rare come first. */
const UNINDEXED_VALUES = {
  trip: "",
  project: "",
  kind: "receipt",
  paidBy: "employee",
  category: "",
  currency: "",
  status: undefined,
} satisfies Record<KeyWith<"isFilter"> | "kind" | "status", string | undefined>;

const COLUMNS = Object.keys(UNINDEXED_VALUES) as (keyof typeof UNINDEXED_VALUES)[];

interface Asked {
  column: string;
  values: string[];
  usual?: string;
}

const askedBy = (filter: Filter): Asked[] =>
  COLUMNS.flatMap((column) => {
    const usual = UNINDEXED_VALUES[column];
    const values: string[] = filter[column === "kind" || column === "status" ? column : FIELDS[column].name] ?? [];
    return values.length === 0 || values.some((value) => value === usual) ? [] : { column, values, usual };
  });

const isOfLine = ({ column }: Asked) => ["category", "project"].includes(column);

const holds = ({ column, values }: Asked, table = "") => sql`${raw(table)}"${raw(column)}" IN (${join(values)})`;

const ownHolders = (asked: Asked) =>
  sql`SELECT "seq" FROM "Receipt" WHERE ${holds(asked)} ${raw(asked.usual === undefined ? "" : `AND "${asked.column}" <> '${asked.usual}'`)}`;

const holdersOf = (asked: Asked) =>
  isOfLine(asked)
    ? sql`${ownHolders(asked)} UNION ALL SELECT "receiptSeq" FROM "ExpenseLine" WHERE ${holds(asked)}`
    : ownHolders(asked);

/** Common values may be rare together. A single value's index is in the order of upload, so SQLite can merge several. */
export function holdersOfAll(filter: Filter): Sql[] {
  const single = askedBy(filter).filter(({ values }) => values.length === 1);
  if (single.length < 2) return [];
  const own = sql`SELECT "seq" FROM (${join(single.map(ownHolders), " INTERSECT ")} ORDER BY 1 LIMIT ${MAX_FEW})`;
  if (!single.some(isOfLine)) return [own];
  const conditions = single.map((asked) => holds(asked, isOfLine(asked) ? "l." : "r."));
  return [
    sql`${own} UNION ALL SELECT r."seq" FROM "ExpenseLine" l CROSS JOIN "Receipt" r
      WHERE r."seq" = l."receiptSeq" AND ${join(conditions, " AND ")}`,
  ];
}

/** One or two letters are the start of a trigram, except at a text's very end. There stands its amount, if it has one. */
const holdersOfLetters = (letters: string) =>
  sql`SELECT "doc" AS "seq" FROM "ReceiptTerms" WHERE "term" >= ${letters} AND "term" <= ${`${letters}\u{10ffff}`}
    UNION ALL SELECT "seq" FROM "Receipt" WHERE "amount" = 0`;

/**
 * The few expenses that a filter's rare value leaves, if it has one. Without this, a list would read the whole table to
 * find that nothing matches. A common value fills its page soon enough.
 */
export async function fewCandidates(db: Db, filter: Filter): Promise<{ seq: number }[] | undefined> {
  const ofValues = [...askedBy(filter).map(holdersOf), ...(isPostgres() ? [] : holdersOfAll(filter))];
  const short = isPostgres()
    ? []
    : searchTerms(filter.q ?? "").filter((spellings) => /^\p{L}{1,2}$/u.test(spellings.join()));
  for (const query of [...ofValues, ...short.slice(0, 3).flat().map(holdersOfLetters)]) {
    const rows = await rowsOf<{ seq: number }>(db, sql`${query} LIMIT ${MAX_FEW}`);
    if (rows.length < MAX_FEW) return [...new Map(rows.map((row) => [row.seq, row])).values()];
  }
  return undefined;
}
