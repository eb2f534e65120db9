import { isSameValue, type Changes, type HistoryValue } from "@/domain/history/history";
import type { HistoryEntry } from "@/infra/db/generated/client";

export interface Finding {
  /** The id of an expense, a pay run, an adjustment or a person, a mail's digest, or "history". */
  id: string;
  problem: string;
  /** The records are whole, but what they record is wrong. */
  isMistake?: boolean;
}

export function changesOf({ changes }: HistoryEntry): Changes {
  try {
    return { ...(JSON.parse(changes) as Changes) };
  } catch {
    return {}; // `checkChain` reports this entry.
  }
}

/** Returns the fields in which a row differs from the result of replaying its history entries. */
export function differences(
  row: Record<string, HistoryValue>,
  entries: HistoryEntry[],
  defaults: typeof row = {},
): string[] {
  const replayed = { ...defaults };
  for (const entry of entries)
    for (const [name, change] of Object.entries(changesOf(entry))) replayed[name] = change?.to;
  return Object.keys(row).filter((name) => !isSameValue(replayed[name] ?? null, row[name] ?? null));
}

export const disagreement = (id: string, fields: string[]): Finding[] =>
  fields.length > 0 ? [{ id, problem: `does not agree with its history in: ${fields.join(", ")}` }] : [];
