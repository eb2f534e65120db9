import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./run.mjs";

/** A Prisma schema names one database, so PostgreSQL's is made from the one source. Returns its path. */
export function writePostgresSchema() {
  const schema = readFileSync(path.join(ROOT, "prisma/schema.prisma"), "utf8")
    .replace('provider = "sqlite"', 'provider = "postgresql"')
    .replace("../src/infra/db/generated", "../../src/infra/db/generated-postgres");
  mkdirSync(path.join(ROOT, "prisma/generated"), { recursive: true });
  writeFileSync(path.join(ROOT, "prisma/generated/postgres.prisma"), schema);
  return "prisma/generated/postgres.prisma";
}
