import type { CardLine, ImportQuery, Imported, Unsettled } from "@/domain/cards/card-line";
import { findDuplicateLines } from "@/domain/cards/known";
import { addDays, utcDay } from "@/domain/dates/calendar";
import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import { exactNumber, formatMoney } from "@/domain/money/money";
import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { answersSchema, type Answers, type StatementLine } from "@/domain/statements/statement";
import { counted } from "@/domain/text/text";
import { linesOfStatement, pageOfLines, type LineRow } from "@/infra/db/card-queries";
import { read, write, type Db } from "@/infra/db/client";
import { insertRows } from "@/infra/db/sql";
import { noteNewRows } from "@/infra/db/statistics";
import { Pace } from "@/infra/pace";
import { SLICE, inSlices, mapInSlices, readInSlices } from "@/infra/slices";
import { newId, sha256 } from "@/infra/tokens";
import { companyOf } from "../company/company";
import { record } from "../history/record";
import { decodeTable } from "../tables/decode";
import { holdersOf, rememberCards, type Card } from "./holders";
import { presentLine } from "./list";
import { ACTIVE_STATEMENTS, discardStatement, finishStatement, summaryOf } from "./statements";

const MAX_ATTEMPTS = 5;
/** How far to search for known lines: another export may use the booking date instead of the purchase date. */
const DAYS_APART = 14;

interface OwnedLine extends StatementLine {
  personKey: string | null;
  employeeId: string | null;
}

interface PlannedLine {
  line: OwnedLine;
  id: string;
  known?: LineRow;
}

interface Source {
  digest: string;
  layout: string;
  answers: Answers;
  newCards: (Card & { personKey: string })[];
}

/** A version number for optimistic locking: it changes with every import and every undo. */
const statementsVersion = async (db: Db) =>
  (
    await db.historyEntry.findFirst({
      where: { subject: "statement", action: { in: ["imported", "undone"] } },
      orderBy: { seq: "desc" },
      select: { seq: true },
    })
  )?.seq;

async function rememberedAnswers(): Promise<Record<string, Answers>> {
  const where = { ...ACTIVE_STATEMENTS, answers: { not: "{}" } };
  const rows = await read().statement.findMany({
    where,
    select: { layout: true, answers: true },
    orderBy: { seq: "asc" },
  });
  const all = new Map<string, Answers>();
  for (const { layout, answers } of rows)
    all.set(layout, { ...all.get(layout), ...answersSchema.parse(JSON.parse(answers)) });
  return Object.fromEntries(all);
}

async function planOf(lines: OwnedLine[], layout: string): Promise<PlannedLine[]> {
  const days = [...new Set(lines.map(({ date }) => date))].sort();
  const people = [...new Set(lines.map(({ personKey }) => personKey))];
  const personKeys = people.length < 100 && people.every((key) => key !== null) ? people : undefined;
  const filter = { personKeys, from: addDays(days[0] ?? "", -DAYS_APART), to: addDays(days.at(-1) ?? "", DAYS_APART) };
  const stored =
    lines.length === 0 ? [] : await readInSlices<LineRow>((last) => pageOfLines(read(), filter, SLICE, last));
  const known = await findDuplicateLines(lines, stored, layout, inSlices);
  const prefix = newId().slice(0, 24);
  // Sequential ids keep a day's lines in file order, and keep the inserts on neighbouring index pages.
  return lines.map((line, at) => ({
    line,
    id: known[at]?.id ?? prefix + at.toString(16).padStart(8, "0"),
    known: known[at],
  }));
}

function summaryFor(plan: PlannedLine[]): ReturnType<typeof summaryOf> {
  const days = [...new Set(plan.map(({ line }) => line.date))].sort();
  return {
    first_date: days[0] ?? "",
    last_date: days.at(-1) ?? "",
    line_count: plan.length,
    added: plan.filter(({ known }) => !known).length,
    totals: [...groupBy(plan, ({ line }) => line.currency)].map(([currency, all]) => ({
      currency,
      amount_cents: exactNumber(sum(all.map(({ line }) => line.amount))),
    })),
  };
}

function rowOf({ id, line }: PlannedLine, layout: string) {
  const {
    personKey,
    card,
    date,
    postedOn,
    description,
    amount,
    currency,
    originalAmount,
    originalCurrency,
    reference,
  } = line;
  const values = { personKey, card, date, postedOn, description, amount, currency, originalAmount, originalCurrency };
  return { id, ...values, layout, reference, refused: "" };
}

/**
 * Saves the lines in batches that stay hidden, then publishes them with one small commit. Returns null if another
 * import or undo has happened since the plan was made.
 */
async function save(actor: Actor, plan: PlannedLine[], source: Source, plannedVersion?: number) {
  const { digest, layout } = source;
  const summary = summaryFor(plan);
  const { seq, id } = await write((tx) =>
    tx.statement.create({
      data: {
        ...{
          id: newId(),
          state: "saving",
          progress: 0,
          digest,
          layout,
          importedBy: actor.name,
          importedAt: new Date(),
        },
        ...{ answers: JSON.stringify(source.answers), summary: JSON.stringify(summary) },
      },
    }),
  );
  const isCurrent = async (tx: Db) => (await statementsVersion(tx)) === plannedVersion;
  const ordered = [...groupBy(plan, ({ line }) => line.personKey).values()].flatMap((all) =>
    all.sort((a, b) => (a.line.date < b.line.date ? -1 : Number(a.line.date > b.line.date))),
  );
  let done = 0;
  let isSaved = false;
  const pace = new Pace(SLICE);
  try {
    for await (const some of inSlices(ordered, pace)) {
      const isWritten = await write((tx) =>
        pace.timed(async () => {
          if (!(await isCurrent(tx))) return false;
          await insertRows(
            tx,
            "CardLine",
            some.filter(({ known }) => !known).map((one) => rowOf(one, layout)),
          );
          await insertRows(
            tx,
            "StatementLine",
            some.map((one, at) => ({ statementSeq: seq, position: done + at, lineId: one.id })),
          );
          return tx.statement.update({
            where: { seq, state: "saving" },
            data: { progress: (done += some.length) },
            select: { seq: true },
          });
        }),
      );
      if (!isWritten) return null;
    }
    await noteNewRows(done, "CardLine", "StatementLine", "Statement");
    isSaved = await write(async (tx) => {
      if (!(await isCurrent(tx))) return false;
      await tx.statement.update({ where: { seq, state: "saving" }, data: { state: "matching", progress: 0 } });
      const totals = summary.totals.map(({ amount_cents, currency }) => formatMoney(amount_cents, currency));
      const changes = changesBetween({}, { ...summary, totals });
      await record(tx, actor, { subject: "statement", subjectId: id, action: "imported", changes });
      return true;
    });
    if (isSaved)
      for await (const some of inSlices(source.newCards, 200)) await write((tx) => rememberCards(tx, seq, some));
    return isSaved ? { seq, id } : null;
  } finally {
    if (!isSaved) await discardStatement(seq);
  }
}

const previewOf = ({ id, line, known }: PlannedLine): CardLine =>
  presentLine(known ?? { ...line, id, expenses: [], gap: 0, setAside: null });

async function resultOf(
  { seq, id }: { seq: number; id: string },
  plan: PlannedLine[],
  notes: string[],
): Promise<Imported> {
  await finishStatement(seq);
  const rows = await readInSlices<LineRow & { position: number }>((last) =>
    linesOfStatement(read(), seq, last ? last.position + 1 : 0, SLICE),
  );
  const stored = new Map(rows.map((row) => [row.id, row]));
  const lines = await mapInSlices(plan, (one) => previewOf({ ...one, known: stored.get(one.id) }));
  const claimed = lines.filter(({ state }) => state === "claimed").length;
  const known = plan.filter((one) => one.known).length;
  const warning = `${counted(claimed, "line")} of this statement ${claimed === 1 ? "is" : "are"} also claimed for repayment.`;
  return { id, added: plan.length - known, known, notes: claimed > 0 ? [warning, ...notes] : notes, lines };
}

/**
 * Imports all of a file's lines or none. If the file is ambiguous, returns the questions or unassigned cards instead.
 */
export async function importStatement(
  actor: Actor,
  bytes: Uint8Array,
  query: ImportQuery,
): Promise<Imported | Unsettled> {
  requirePermission(actor, "manage:cards");
  const answers = answersSchema.parse(query);
  const { currency, encoding } = query;
  const { home_currency: homeCurrency } = await companyOf(read());
  const context = {
    given: answers,
    remembered: await rememberedAnswers(),
    currency,
    homeCurrency,
    today: utcDay(new Date()),
  };
  const file = await decodeTable("statement", { bytes, encoding, ...context });
  if ("questions" in file) return file;
  const holders = await holdersOf(actor, file.lines, query.employee_id);
  if (holders.unassigned) return { unassigned: holders.unassigned };

  const lines = await mapInSlices(file.lines, (line): OwnedLine => {
    const owner = holders.ownerOf(line);
    return { ...line, personKey: owner?.key ?? null, employeeId: owner?.employeeId ?? null };
  });
  const notes = [...file.notes, ...holders.notes];
  const digest = sha256(sha256(bytes) + [...new Set(lines.map(({ personKey }) => personKey))].join());
  for (let tries = 0; tries < MAX_ATTEMPTS; tries++) {
    const plannedVersion = await statementsVersion(read());
    const plan = await planOf(lines, file.layout);
    const added = plan.filter(({ known }) => !known).length;
    if (query.preview || plan.length === 0)
      return { id: null, added, known: plan.length - added, notes, lines: await mapInSlices(plan, previewOf) };
    // Importing the same file again reuses the first import, so that one undo removes it.
    const same = added === 0 && (await read().statement.findFirst({ where: { digest, ...ACTIVE_STATEMENTS } }));
    const statement =
      same ||
      (await save(actor, plan, { digest, layout: file.layout, answers, newCards: holders.newCards }, plannedVersion));
    if (statement) return resultOf(statement, plan, notes);
  }
  throw conflict("stale", "Other statements are being imported. Nothing of this one was taken. Try again.");
}
