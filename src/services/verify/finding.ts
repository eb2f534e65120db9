import { isSameValue, type Changes, type HistoryValue } from "@/domain/history/history";
import type { HistoryEntry } from "@/infra/db/generated/client";

export interface Finding {
  /** An expense's or a run's id, a person's, or "history". */
  id: string;
  problem: string;
}

export function changesOf({ changes }: HistoryEntry): Changes {
  try {
    return { ...(JSON.parse(changes) as Changes) };
  } catch {
    return {}; // The check of the chain names this entry.
  }
}

/** The fields in which a row differs from what its entries, in order, add up to. */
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
