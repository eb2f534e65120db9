// Prisma's own runner needs a downloaded binary and a second or two at each start.
import { readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { log } from "../log";
import { installRoot } from "../shared";

export const MIGRATION_TABLE = `CREATE TABLE IF NOT EXISTS "Migration" ("name" TEXT NOT NULL PRIMARY KEY, "appliedAt" TEXT NOT NULL)`;

const migrationsFolder = () => path.join(installRoot(), "prisma", "migrations");

/** The migrations that a database lacks, in order. Each has one file for SQLite and one for PostgreSQL. */
export function pendingMigrations(
  applied: string[],
  file: "migration.sql" | "postgres.sql",
  folder = migrationsFolder(),
) {
  const known = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort();
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) throw new Error(`This data was written by a newer Chitbook (migration ${unknown}). Upgrade this one.`);
  return known
    .filter((name) => !applied.includes(name))
    .map((name) => ({ name, script: readFileSync(path.join(folder, name, file), "utf8") }));
}

export const reportUpgrade = (doing: string) => log().info(`upgrading the database: ${doing}`);

/** A script's parts, each of which starts at a line such as "-- Step: indexing the files". A large upgrade takes minutes, so it reports each. */
export function* stepsOf({ name, script }: { name: string; script: string }, isUpgrade: boolean): Iterable<string> {
  const steps = script.split(/^(?=-- Step: )/m);
  for (const [place, step] of steps.entries()) {
    const doing = /^-- Step: (.*)/.exec(step)?.[1] ?? "changing its tables";
    if (isUpgrade) reportUpgrade(`${doing} (${name}, step ${place + 1} of ${steps.length})`);
    yield step;
  }
}
