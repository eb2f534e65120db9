// The few lookups of every upload. Through Prisma they would take longer than all else that an upload does.
import type { Status } from "@/domain/approvals/status";
import type { Db } from "./client";
import type { Company, Person, Receipt } from "./generated/client";
import { change, rowsOf, sql, unindexed, type Sql } from "./sql";

const MAX_TWINS = 200;

const first = async <Row>(db: Db, query: Sql) => (await rowsOf<Row>(db, query))[0];

async function only<Row>(db: Db, query: Sql): Promise<Row> {
  const row = await first<Row>(db, query);
  if (!row) throw new Error(`No row answers ${query.text}`);
  return row;
}

type CompanyRow = Pick<Company, "name" | "homeCurrency" | "categories" | "bankDetails" | "options"> & {
  allowSelfApproval: boolean | number;
};

export const companyRow = (db: Db) =>
  only<CompanyRow>(
    db,
    sql`SELECT "name", "homeCurrency", "allowSelfApproval", "categories", "bankDetails", "options" FROM "Company"`,
  );

export const historyEnd = async (db: Db) =>
  (await only<Pick<Company, "historyEnd">>(db, sql`SELECT "historyEnd" FROM "Company"`)).historyEnd;

export const setHistoryEnd = (tx: Db, end: string) => change(tx, sql`UPDATE "Company" SET "historyEnd" = ${end}`);

export const personByKey = (db: Db, key: string) =>
  first<Pick<Person, "key" | "employeeId" | "name">>(
    db,
    sql`SELECT "key", "employeeId", "name" FROM "Person" WHERE "key" = ${key}`,
  );

export const holderOfKey = (db: Db, hash: string) =>
  first<Pick<Person, "key" | "employeeId" | "name" | "role">>(
    db,
    sql`SELECT p."key", p."employeeId", p."name", p."role" FROM "ApiKey" k JOIN "Person" p ON p."key" = k."personKey"
      WHERE k."hash" = ${hash} AND k."revokedAt" IS NULL AND p."active"`,
  );

export const seqOf = async (db: Db, id: string) =>
  (await only<{ seq: number }>(db, sql`SELECT "seq" FROM "Receipt" WHERE "id" = ${id}`)).seq;

interface TwinRow {
  seq: number;
  status: Status;
  merchantKey: string;
}

/** By path and not by id: the rows of a large demo share files, and are not copies. */
const others = (row: Receipt, condition: Sql) =>
  sql`SELECT "seq", "status", "merchantKey" FROM "Receipt" WHERE ${condition} AND "storedPath" <> ${row.storedPath} LIMIT ${MAX_TWINS}`;

export const withSameFile = (db: Db, row: Receipt) =>
  rowsOf<TwinRow>(db, others(row, sql`"checksum" = ${row.checksum}`));

export const withSameAmountAndDay = (db: Db, row: Receipt) =>
  rowsOf<TwinRow>(
    db,
    others(
      row,
      sql`"expenseMonth" = ${row.expenseMonth} AND "amount" = ${Number(row.amount)} AND ${unindexed(sql`"expenseDate"`)} = ${row.expenseDate} AND "currency" = ${row.currency}`,
    ),
  );
