import { isKnownEvent, type HistoryEvent } from "@/domain/history/events";
import { changesSchema, type HistoryEntry } from "@/domain/history/history";
import type { Actor } from "@/domain/people/actor";
import type { Db } from "@/infra/db/client";
import type { HistoryEntry as HistoryRow } from "@/infra/db/generated/client";
import { historyEnd, setHistoryEnd } from "@/infra/db/history-queries";
import { insertRows } from "@/infra/db/sql";
import { keyFor } from "@/infra/secret";
import { chained, type Unchained } from "./chain";

export const historyRow = (
  actor: Actor,
  { subject, subjectId, action, changes = {}, at = new Date() }: HistoryEvent,
) => ({
  subject,
  subjectId,
  action,
  at,
  actor: actor.employeeId ?? actor.key,
  actorName: actor.name,
  changes: JSON.stringify(changes),
});

/** Adds entries to the end of the chain. */
export async function append(tx: Db, entries: Unchained[]): Promise<void> {
  const company = await historyEnd(tx);
  if (company.secretCheck !== keyFor("check").toString("base64url"))
    throw new Error("The secret has been rotated. Start this process again with the new one.");
  const { rows, end } = chained(entries, company.historyEnd);
  await insertRows(tx, "HistoryEntry", rows);
  await setHistoryEnd(tx, end);
}

/** Takes the change's own transaction: there is no change without its entry. */
export async function record(tx: Db, actor: Actor, ...events: HistoryEvent[]): Promise<void> {
  if (events.length === 0) return;
  const unknown = events.find((event) => !isKnownEvent(event));
  if (unknown) throw new Error(`The history event ${unknown.subject} ${unknown.action} does not fit its schema.`);
  return append(
    tx,
    events.map((event) => historyRow(actor, event)),
  );
}

export const presentEntry = (row: HistoryRow): HistoryEntry => ({
  at: row.at.toISOString(),
  actor: row.actor,
  actor_name: row.actorName,
  action: row.action,
  changes: changesSchema.parse(JSON.parse(row.changes)),
});
