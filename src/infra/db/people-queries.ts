// Every upload makes these queries. Through Prisma they would take longer than all else that it does.
import type { Actor } from "@/domain/people/actor";
import type { Db } from "./client";
import type { Person } from "./generated/client";
import { firstRow, sql } from "./sql";

export const personByKey = (db: Db, key: string) =>
  firstRow<Pick<Person, "key" | "employeeId" | "name">>(
    db,
    sql`SELECT "key", "employeeId", "name" FROM "Person" WHERE "key" = ${key}`,
  );

export const holderOfKey = (db: Db, hash: string) =>
  firstRow<Omit<Actor, "makerKeys"> & { makerKeys: string | null }>(
    db,
    sql`SELECT p."key", p."employeeId", p."name", p."role", k."makerKeys" FROM "ApiKey" k JOIN "Person" p ON p."key" = k."personKey"
      WHERE k."hash" = ${hash} AND k."revokedAt" IS NULL AND p."active"`,
  );
