// Every upload makes these queries. They are raw SQL, because Prisma would more than double its time.
import type { Actor } from "@/domain/people/actor";
import { readInSlices, SLICE } from "../slices";
import type { Db } from "./client";
import type { Person } from "./generated/client";
import { firstRow, rowsOf, sql } from "./sql";

export const personByKey = (db: Db, key: string) =>
  firstRow<Pick<Person, "key" | "employeeId" | "name" | "managerKey">>(
    db,
    sql`SELECT "key", "employeeId", "name", "managerKey" FROM "Person" WHERE "key" = ${key}`,
  );

export const holderOfKey = (db: Db, hash: string) =>
  firstRow<Omit<Actor, "makerKeys"> & { makerKeys: string | null; mayHaveDuties: boolean }>(
    db,
    sql`SELECT p."key", p."employeeId", p."name", p."role", k."makerKeys",
        (EXISTS (SELECT 1 FROM "Person" WHERE "managerKey" = p."key") OR EXISTS (SELECT 1 FROM "Person" WHERE "standInKey" = p."key")
          OR EXISTS (SELECT 1 FROM "Assistant" WHERE "assistantKey" = p."key")) AS "mayHaveDuties"
      FROM "ApiKey" k JOIN "Person" p ON p."key" = k."personKey"
      WHERE k."hash" = ${hash} AND k."revokedAt" IS NULL AND p."active"`,
  );

/** Loads one of a person's direct reports, and everyone they stand in for or assist. */
export const linksTo = (db: Db, key: string) =>
  rowsOf<{ kind: "report" | "stand_in" | "assistant"; key: string; until: string | null }>(
    db,
    sql`SELECT * FROM (SELECT 'report' AS "kind", "key", '' AS "until" FROM "Person" WHERE "managerKey" = ${key} LIMIT 1) one
      UNION ALL SELECT 'stand_in', "key", "standInUntil" FROM "Person" WHERE "standInKey" = ${key} AND "active"
      UNION ALL SELECT 'assistant', a."personKey", '' FROM "Assistant" a JOIN "Person" p ON p."key" = a."personKey"
        WHERE a."assistantKey" = ${key} AND p."active"`,
  );

const PERSON = {
  key: true,
  employeeId: true,
  name: true,
  email: true,
  bankDetails: true,
  bankChangedAt: true,
  bankEnteredBy: true,
  active: true,
} as const;
export type Owner = Pick<Person, keyof typeof PERSON>;

export const everyone = (db: Db) =>
  readInSlices<Owner>((last) =>
    db.person.findMany({ where: { key: { gt: last?.key } }, select: PERSON, orderBy: { key: "asc" }, take: SLICE }),
  );
