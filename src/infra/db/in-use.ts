// Every process that has the data open holds a shared lock, which is released even if the process crashes.
import { mkdirSync } from "node:fs";
import path from "node:path";
import Database from "better-sqlite3";
import { errorCode } from "@/domain/errors/errors";
import { settings } from "../settings";
import { poolOptions } from "./postgres-address";

type Release = () => Promise<unknown> | void;

const RETRY_MS = 5000;

/** An empty SQLite database serves as a portable file lock. Returns null if another process holds it. */
function lockFile(isAlone: boolean): Release | null {
  const file = `${settings().DATABASE_FILE}-lock`;
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  const db = new Database(file, { timeout: 1000 });
  try {
    db.exec(isAlone ? "BEGIN EXCLUSIVE" : "BEGIN; SELECT count(*) FROM sqlite_master");
    return () => void db.close();
  } catch (error) {
    db.close();
    if (errorCode(error) === "SQLITE_BUSY") return null;
    throw error;
  }
}

async function lockPostgres(url: string, isAlone: boolean): Promise<Release | null> {
  const client = new (await import("pg")).default.Client(poolOptions(url)).on("error", () => undefined);
  await client.connect();
  const query = `SELECT pg_try_advisory_lock${isAlone ? "" : "_shared"}(hashtext('chitbook in use')) AS "isHeld"`;
  if (!(await client.query<{ isHeld: boolean }>(query)).rows[0]?.isHeld) return client.end().then(() => null);
  let release: Release | null = () => client.removeAllListeners("end").end();
  // A server outlives a restart of its database, and then takes the lock again.
  const again = () =>
    setTimeout(
      () => void lockPostgres(url, isAlone).then((next) => (release = next) ?? again(), again),
      RETRY_MS,
    ).unref();
  client.once("end", again);
  return () => release?.();
}

export async function markInUse(isAlone: boolean): Promise<Release> {
  const { POSTGRES_URL } = settings();
  const release = POSTGRES_URL ? await lockPostgres(POSTGRES_URL, isAlone) : lockFile(isAlone);
  if (release) return release;
  throw new Error(
    isAlone
      ? "A server, a worker or another command is using this data. Stop it first."
      : "The secret is being rotated. Try again when that has ended.",
  );
}
