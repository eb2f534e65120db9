// A large import would hold the write lock for seconds. So one commit stores its checked plan, and the plan is then
// applied in batches. Nothing can refuse a batch, since every other change to people waits, and any process can apply one.
import { gunzipSync, gzipSync } from "node:zlib";
import type { HistoryEvent } from "@/domain/history/events";
import type { Role, Actor } from "@/domain/people/actor";
import { read, type Db } from "@/infra/db/client";
import { rowsOf, sql, join, updateRows, insertRows, firstRow, change } from "@/infra/db/sql";
import { inSlices, yieldToRequests } from "@/infra/slices";
import type { RecheckCause } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { record } from "../history/record";
import { queueMail, type MailMessage } from "../mail/outbox";
import { writeAndSettle } from "../settle/settle";
import { inviteByMail } from "./one-time-links";

const PEOPLE_AT_ONCE = 200;

export interface PersonUpdate {
  key: string;
  employeeId: string;
  details: { name: string; email: string; role: Role; managerKey?: string };
  bank?: { bankDetails: string; bankChangedAt: Date | null; bankEnteredBy: string | null };
  /** A link that was sent to their old address has to stop working. */
  hasNewEmail: boolean;
  isInvited: boolean;
  events: HistoryEvent[];
  mails: MailMessage[];
}

interface Batch {
  actor: Actor;
  updates: PersonUpdate[];
  /** Only the last batch has these, when all reporting lines are in place. */
  causes: RecheckCause[];
}

const pack = (batch: Batch) => gzipSync(JSON.stringify(batch)).toString("base64");

const withDates = (name: string, value: unknown) =>
  name === "bankChangedAt" && typeof value === "string" ? new Date(value) : value;

const unpack = (data: string) => JSON.parse(gunzipSync(Buffer.from(data, "base64")).toString(), withDates) as Batch;

export async function packBatches(
  actor: Actor,
  updates: PersonUpdate[],
  causes: RecheckCause[],
): Promise<{ data: string }[]> {
  const batches = [];
  for await (const some of inSlices(updates, PEOPLE_AT_ONCE))
    batches.push({ data: pack({ actor, updates: some, causes: some.at(-1) === updates.at(-1) ? causes : [] }) });
  return batches;
}

async function savePeople(tx: Db, updates: PersonUpdate[]): Promise<void> {
  const keysOf = (some: PersonUpdate[]) => some.map(({ key }) => key);
  // An upload in someone's name may have added them since the plan was made.
  const stored = await rowsOf<{ key: string }>(
    tx,
    sql`SELECT "key" FROM "Person" WHERE "key" IN (${join(keysOf(updates))})`,
  );
  const known = new Set(stored.map(({ key }) => key));
  // Addresses are freed first, since two people may swap theirs.
  await updateRows(
    tx,
    "Person",
    { email: null },
    sql`"email" IN (${join(updates.map(({ details }) => details.email))})`,
  );
  for (const { key, details, bank } of updates.filter((one) => known.has(one.key)))
    await updateRows(tx, "Person", { ...details, ...bank }, sql`"key" = ${key}`);
  const blank = {
    managerKey: null,
    bankDetails: null,
    bankChangedAt: null,
    bankEnteredBy: null,
    createdAt: new Date(),
  };
  const added = updates.filter(({ key }) => !known.has(key));
  await insertRows(
    tx,
    "Person",
    added.map(({ key, employeeId, details, bank }) => ({ key, employeeId, ...blank, ...details, ...bank })),
  );
  const readdressed = keysOf(updates.filter(({ hasNewEmail }) => hasNewEmail));
  if (readdressed.length > 0) await tx.oneTimeLink.deleteMany({ where: { personKey: { in: readdressed } } });
}

const firstBatch = (db: Db) =>
  firstRow<{ seq: number; data: string }>(db, sql`SELECT "seq", "data" FROM "PeopleBatch" ORDER BY "seq" LIMIT 1`);

/** False if none was left. */
export async function applyNextBatch(unit: UnitOfWork): Promise<boolean> {
  const { tx } = unit;
  const row = await firstBatch(tx);
  if (!row) return false;
  const { actor, updates, causes } = unpack(row.data);
  await savePeople(tx, updates);
  await record(tx, actor, ...updates.flatMap(({ events }) => events));
  await queueMail(
    tx,
    updates.flatMap(({ mails }) => mails),
    "whenever",
  );
  const invited = updates.filter(({ isInvited }) => isInvited).map(({ key, details }) => ({ key, ...details }));
  if (invited.length > 0) await inviteByMail(tx, invited);
  await change(tx, sql`DELETE FROM "PeopleBatch" WHERE "seq" = ${row.seq}`);
  unit.causes.push(...causes);
  return true;
}

/** Resolves when no import is half applied. */
export async function finishPeopleImport(): Promise<void> {
  while (await firstBatch(read())) {
    await writeAndSettle(applyNextBatch);
    await yieldToRequests();
  }
}

/** For a change to people. It comes after any import that has been accepted. */
export async function writePeople<Result>(work: (unit: UnitOfWork) => Promise<Result>): Promise<Result> {
  await finishPeopleImport();
  return writeAndSettle(async (unit) => {
    // Another may have been accepted since.
    while (await applyNextBatch(unit));
    return work(unit);
  });
}
