import type { Actor } from "@/domain/access";
import { changesSchema, type Changes, type HistoryEntry, type Subject } from "@/domain/history";
import type { Db } from "@/infra/db/client";
import type { HistoryEntry as HistoryRow } from "@/infra/db/generated/client";

export interface Event {
  subject: Subject;
  subjectId: string;
  action: string;
  changes?: Changes;
  at?: Date;
}

export const historyRow = (actor: Actor, { changes = {}, at = new Date(), ...event }: Event) => ({
  ...event,
  at,
  actor: actor.employeeId ?? actor.key,
  actorName: actor.name,
  changes: JSON.stringify(changes),
});

/** Takes the change's own transaction: there is no change without its entry. */
export async function record(tx: Db, actor: Actor, ...events: Event[]): Promise<void> {
  await tx.historyEntry.createMany({ data: events.map((event) => historyRow(actor, event)) });
}

export const presentEntry = (row: HistoryRow): HistoryEntry => ({
  at: row.at.toISOString(),
  actor: row.actor,
  actor_name: row.actorName,
  action: row.action,
  changes: changesSchema.parse(JSON.parse(row.changes)),
});
