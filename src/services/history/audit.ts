import { addDays } from "@/domain/dates/calendar";
import type { AuditQuery, Subject } from "@/domain/history/history";
import { OPERATOR, SERVICE_KEY, SYSTEM, personKey, type Actor } from "@/domain/people/actor";
import { canSee, requirePermission } from "@/domain/people/permissions";
import { read } from "@/infra/db/client";
import type { HistoryEntry } from "@/infra/db/generated/client";
import { presentEntry } from "./record";

const PAGE = 50;

/** Entries are in time order, so a range of days is a range of ids. */
async function firstSeqFrom(day: string): Promise<number> {
  const first = await read().historyEntry.findFirst({
    where: { at: { gte: new Date(day) } },
    orderBy: [{ at: "asc" }, { seq: "asc" }],
  });
  return first?.seq ?? 2 ** 31 - 1;
}

async function asRecorded(actor: string): Promise<string> {
  if ([OPERATOR, SERVICE_KEY, SYSTEM].some(({ key }) => key === actor)) return actor;
  return (await read().person.findUnique({ where: { key: personKey(actor) } }))?.employeeId ?? actor;
}

/** The currency in force after an entry: an amount means nothing without it. */
function currencyAfter(entry: HistoryEntry, ofItsExpense: HistoryEntry[]): string | null {
  const earlier = ofItsExpense.filter(({ seq }) => seq <= entry.seq).sort((a, b) => b.seq - a.seq);
  const currency = earlier.map((row) => presentEntry(row).changes.currency?.to).find(Boolean);
  return typeof currency === "string" ? currency : null;
}

/** All history, newest first. Entries of others' drafts that were never sent are left out, so a page may be short. */
export async function auditLog(actor: Actor, query: AuditQuery) {
  requirePermission(actor, "see:audit_log");
  const end = Math.min(query.cursor ?? Infinity, query.to ? await firstSeqFrom(addDays(query.to, 1)) : Infinity);
  const rows = await read().historyEntry.findMany({
    where: {
      subject: query.subject,
      subjectId: query.subject_id && personKey(query.subject_id),
      actor: query.actor && (await asRecorded(query.actor)),
      seq: { gte: query.from ? await firstSeqFrom(query.from) : undefined, lt: end === Infinity ? undefined : end },
    },
    orderBy: { seq: "desc" },
    take: PAGE,
  });
  const expenses = await read().receipt.findMany({ where: { id: { in: rows.map(({ subjectId }) => subjectId) } } });
  const histories = await read().historyEntry.findMany({ where: { subjectId: { in: expenses.map(({ id }) => id) } } });
  const items = rows.flatMap((row) => {
    if (row.action === "removed") return [];
    const expense = row.subject === "receipt" ? expenses.find(({ id }) => id === row.subjectId) : undefined;
    if (row.subject === "receipt" && !(expense && canSee(actor, expense))) return [];
    const about = {
      subject: row.subject as Subject,
      subject_id: row.subjectId,
      title: expense?.merchant ?? null,
      currency: currencyAfter(
        row,
        expense
          ? histories.filter(({ subjectId }) => subjectId === expense.id)
          : row.subject === "adjustment"
            ? [row]
            : [],
      ),
    };
    return { ...presentEntry(row), ...about, seq: row.seq };
  });
  return { items, nextCursor: rows[PAGE - 1]?.seq ?? null };
}
