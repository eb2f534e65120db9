// Every upload makes these queries. Through Prisma they would take longer than all else that it does.
import type { Status } from "@/domain/approvals/status";
import type { Db } from "./client";
import type { Receipt } from "./generated/client";
import { rowsOf, sql, unindexed, type Sql } from "./sql";

const MAX_TWINS = 200;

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
