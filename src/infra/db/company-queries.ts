// Every upload makes these queries. They are raw SQL, because Prisma would more than double its time.
import type { Db } from "./client";
import type { Company } from "./generated/client";
import { onlyRow, sql } from "./sql";

export type CompanyRow = Pick<Company, "name" | "homeCurrency" | "categories" | "bankDetails" | "options"> & {
  allowSelfApproval: boolean | number;
};

export const companyRow = (db: Db) =>
  onlyRow<CompanyRow>(
    db,
    sql`SELECT "name", "homeCurrency", "allowSelfApproval", "categories", "bankDetails", "options" FROM "Company"`,
  );
