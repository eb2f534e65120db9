import type { Actor } from "@/domain/people/actor";
import { changesSchema, type Changes, type HistoryEntry, type Subject } from "@/domain/history/history";
import type { Db } from "@/infra/db/client";
import type { HistoryEntry as HistoryRow } from "@/infra/db/generated/client";
import { insertRows } from "@/infra/db/sql";
import { historyEnd, setHistoryEnd } from "@/infra/db/history-queries";
import { chained, type Unchained } from "./chain";

export interface Event {
  subject: Subject;
  subjectId: string;
  action: string;
  changes?: Changes;
  at?: Date;
}

export const historyRow = (actor: Actor, { subject, subjectId, action, changes = {}, at = new Date() }: Event) => ({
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
  const { rows, end } = chained(entries, await historyEnd(tx));
  await insertRows(tx, "HistoryEntry", rows);
  await setHistoryEnd(tx, end);
}

/** Takes the change's own transaction: there is no change without its entry. */
export const record = (tx: Db, actor: Actor, ...events: Event[]) =>
  append(
    tx,
    events.map((event) => historyRow(actor, event)),
  );

export const presentEntry = (row: HistoryRow): HistoryEntry => ({
  at: row.at.toISOString(),
  actor: row.actor,
  actor_name: row.actorName,
  action: row.action,
  changes: changesSchema.parse(JSON.parse(row.changes)),
});
