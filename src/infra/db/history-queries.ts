// Every upload makes these queries. Through Prisma they would take longer than all else that it does.
import type { Db } from "./client";
import type { Company } from "./generated/client";
import { change, onlyRow, sql } from "./sql";

export const historyEnd = async (db: Db) =>
  (await onlyRow<Pick<Company, "historyEnd">>(db, sql`SELECT "historyEnd" FROM "Company"`)).historyEnd;

export const setHistoryEnd = (tx: Db, end: string) => change(tx, sql`UPDATE "Company" SET "historyEnd" = ${end}`);
