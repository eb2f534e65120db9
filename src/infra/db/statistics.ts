import { settings } from "../settings";
import type { Prisma } from "./generated/client";

const MANY_ROWS = 2000;

/** PostgreSQL updates its statistics only periodically, and until then estimates one row for a new run or statement. */
export async function noteNewRows(count: number, ...tables: Prisma.ModelName[]): Promise<void> {
  const url = settings().POSTGRES_URL;
  if (!url || count < MANY_ROWS) return;
  const { inTransaction } = await import("./postgres");
  await inTransaction(url, "BEGIN", (client) => client.query(`ANALYZE "${tables.join('", "')}"`));
}
