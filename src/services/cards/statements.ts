// The state machine of a statement import. Each step runs in small transactions, and any process can resume it.
import { statementSchema, type Statement } from "@/domain/cards/card-line";
import { notFound } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { SYSTEM, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { linesOfStatement, gainersFromUndo, type LineRow } from "@/infra/db/card-queries";
import { read, write, type Db } from "@/infra/db/client";
import type { Statement as StatementRow } from "@/infra/db/generated/client";
import { Pace } from "@/infra/pace";
import { yieldToRequests } from "@/infra/slices";
import type { UnitOfWork } from "../changes/unit-of-work";
import { requireNoGain } from "../company/own-favour";
import { record } from "../history/record";
import { unlink } from "../matching/link";
import { inUnitOfWork } from "../settle/settle";

const LINES_AT_ONCE = 200;
const PEOPLE_AT_ONCE = 40;
const MAX_LISTED = 100;
/** No import takes this long to save, so one that is still saving was interrupted. */
const ABANDONED_MS = 30 * 60_000;

const summarySchema = statementSchema.pick({
  first_date: true,
  last_date: true,
  line_count: true,
  added: true,
  totals: true,
});

export const summaryOf = ({ summary }: Pick<StatementRow, "summary">) => summarySchema.parse(JSON.parse(summary));

export const ACTIVE_STATEMENTS = { state: { in: ["matching", "done"] } };

/** `size` counts people, not lines, because matching loads all of each person's expenses for those weeks. */
async function nextLines(tx: Db, seq: number, from: number, size: number) {
  const people = new Set<LineRow["personKey"]>();
  const lines = await linesOfStatement(tx, seq, from, LINES_AT_ONCE);
  const end = lines.findIndex(({ personKey }) => people.add(personKey).size > size);
  return end < 0 ? lines : lines.slice(0, end);
}

async function matchBatch({ tx, log }: UnitOfWork, { seq, progress }: StatementRow, size: number): Promise<void> {
  const lines = await nextLines(tx, seq, progress, size);
  log.lines.push(...lines);
  const data = lines.length === 0 ? { state: "done" } : { progress: progress + lines.length };
  await tx.statement.update({ where: { seq }, data, select: { seq: true } });
}

/** Removes one batch of lines. A line that also belongs to another statement is kept. */
async function removeBatch(unit: UnitOfWork, { seq }: StatementRow, size: number): Promise<void> {
  const { tx } = unit;
  const lines = await nextLines(tx, seq, 0, size);
  const last = lines.at(-1);
  if (!last) return void (await tx.statement.delete({ where: { seq } }));
  await tx.statementLine.deleteMany({ where: { statementSeq: seq, position: { lte: last.position } } });
  const shared = await tx.statementLine.findMany({ where: { lineId: { in: lines.map(({ id }) => id) } } });
  const gone = lines.filter(({ id }) => !shared.some(({ lineId }) => lineId === id));
  await unlink(unit, SYSTEM, gone);
  await tx.cardLine.deleteMany({ where: { id: { in: gone.map(({ id }) => id) } } });
  // `unlink` has already logged the matched lines.
  unit.log.lines.push(...gone.filter(({ expenses }) => expenses.length === 0));
}

/** Runs a statement's matching or removal to completion. */
export async function finishStatement(seq: number): Promise<void> {
  const pace = new Pace(PEOPLE_AT_ONCE);
  for (let isBusy = true; isBusy; await yieldToRequests())
    isBusy = await write(async (tx) => {
      const statement = await tx.statement.findUnique({ where: { seq, state: { in: ["matching", "removing"] } } });
      if (!statement) return false;
      const slice = statement.state === "matching" ? matchBatch : removeBatch;
      await pace.timed((size) => inUnitOfWork(tx, (unit) => slice(unit, statement, size)));
      return true;
    });
}

export async function discardStatement(seq: number): Promise<void> {
  await write((tx) => tx.statement.updateMany({ where: { seq, state: "saving" }, data: { state: "removing" } }));
  await finishStatement(seq);
}

/** Resumes the imports and undos that a stopped process left unfinished. */
export async function finishStatements(): Promise<void> {
  for (const { seq, state, importedAt } of await read().statement.findMany({ where: { state: { not: "done" } } })) {
    if (state !== "saving") await finishStatement(seq);
    else if (Date.now() - importedAt.getTime() > ABANDONED_MS) await discardStatement(seq);
  }
}

export async function undoStatement(actor: Actor, id: string): Promise<void> {
  requirePermission(actor, "manage:cards");
  const seq = await write(async (tx) => {
    const statement = await tx.statement.findUnique({ where: { id, ...ACTIVE_STATEMENTS } });
    if (!statement) throw notFound("statement");
    const keys = [actor.key, ...(actor.makerKeys ?? [])];
    await requireNoGain(
      tx,
      actor,
      await gainersFromUndo(tx, statement.seq, keys),
      "undo a statement that has lines of your own card, or that flags your own claim",
    );
    await tx.statement.update({ where: { id }, data: { state: "removing" } });
    // Forget the cardholders learned from it: it may have been imported for the wrong person.
    await tx.cardHolder.deleteMany({ where: { isAssigned: false, statementSeq: statement.seq } });
    const changes = changesBetween({}, { line_count: summaryOf(statement).line_count });
    await record(tx, actor, { subject: "statement", subjectId: id, action: "undone", changes });
    return statement.seq;
  });
  await finishStatement(seq);
}

/** Returns the latest imports, including those in progress. */
export async function listStatements(actor: Actor): Promise<Statement[]> {
  requirePermission(actor, "manage:cards");
  const rows = await read().statement.findMany({
    where: { state: { not: "removing" } },
    orderBy: { seq: "desc" },
    take: MAX_LISTED,
  });
  return rows.map((row) => ({
    id: row.id,
    imported_at: row.importedAt.toISOString(),
    imported_by: row.importedBy,
    ...summaryOf(row),
    progress: row.state === "saving" || row.state === "matching" ? { step: row.state, done: row.progress } : null,
  }));
}
