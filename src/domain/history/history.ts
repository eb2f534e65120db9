import { z } from "zod";
import * as field from "../text/fields";

const value = z.union([z.string(), z.number(), z.boolean(), z.null(), z.array(z.string())]);
export type HistoryValue = z.infer<typeof value>;

export const changesSchema = z.record(z.string(), z.object({ from: value, to: value }));
export type Changes = z.infer<typeof changesSchema>;

export const historyEntrySchema = z.object({
  at: z.iso.datetime(),
  actor: z.string().describe("An employee id, or `API_KEY`, `CLI` or `SYSTEM`."),
  actor_name: z.string(),
  action: z.string(),
  changes: changesSchema,
});
export type HistoryEntry = z.infer<typeof historyEntrySchema>;

export type Snapshot = Record<string, HistoryValue | undefined>;

export type ChangesTo<Fields> = {
  [Name in keyof Fields]?: { from: NonNullable<Fields[Name]> | null; to: NonNullable<Fields[Name]> | null };
};

export const isSameValue = (a: HistoryValue, b: HistoryValue) => a === b || JSON.stringify(a) === JSON.stringify(b);

/** The fields of `after` that differ from `before`. */
export function changesBetween<After extends Snapshot>(before: Snapshot, after: After): ChangesTo<After> {
  const changes: Changes = {};
  for (const [name, to] of Object.entries<HistoryValue | undefined>(after)) {
    const from = before[name] ?? null;
    if (to !== undefined && !isSameValue(from, to)) changes[name] = { from, to };
  }
  return changes as ChangesTo<After>;
}

export const SUBJECTS = ["receipt", "pay_run", "adjustment", "statement", "rates", "person", "key", "company"] as const;
export type Subject = (typeof SUBJECTS)[number];

export const auditQuerySchema = z.object({
  subject: field.oneOf(SUBJECTS).optional(),
  subject_id: field.line("id", 64).optional(),
  actor: field.employeeId.optional(),
  from: field.day.optional(),
  to: field.day.optional(),
  cursor: z.int32().nullish(),
});
export type AuditQuery = z.infer<typeof auditQuerySchema>;
