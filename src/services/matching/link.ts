// Makes and undoes matches. Only a draft that was never sent changes with them.
import { z } from "zod";
import { withRealCharge } from "@/domain/cards/real-charge";
import type { Claim } from "@/domain/expenses/claim";
import { PAYERS } from "@/domain/expenses/lines";
import { searchText } from "@/domain/expenses/search";
import { changesBetween } from "@/domain/history/history";
import { claimSnapshot } from "@/domain/history/snapshot";
import { formatMoney } from "@/domain/money/money";
import { SYSTEM, type Actor } from "@/domain/people/actor";
import { saveMatches, type Candidate, type LineRow } from "@/infra/db/card-queries";
import { claimColumns, claimOf, fieldsIn } from "@/infra/db/claim-columns";
import type { Db } from "@/infra/db/client";
import { expenseBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { filesWithReadings } from "@/infra/db/reading-queries";
import { refreshFlags } from "../flags/refresh";
import { record } from "../history/record";

const beforeSchema = z.object({ paidBy: z.enum(PAYERS), amount: z.int().nullable(), charged: z.int().nullable() });

export const lineInWords = ({ date, description, amount, currency }: LineRow) =>
  `${date}, ${formatMoney(amount, currency)}${description && `, ${description}`}`;

/** As with reading, the draft's version stays. Gives what changed, for the history. */
async function changeDraft(tx: Db, row: ExpenseRow, claim: Claim) {
  const changes = changesBetween(claimSnapshot(claimOf(row)), claimSnapshot(claim));
  if (Object.keys(changes).length === 0) return changes;
  const [{ seq }, files] = [row, await filesWithReadings(tx, row.seq)];
  await tx.receipt.update({ where: { seq }, data: claimColumns(claim), select: { seq: true } });
  const folded = searchText(claim, files, files.map(({ reading }) => reading?.text ?? "").join(" "));
  await tx.receiptText.updateMany({ where: { seq }, data: { folded } });
  await refreshFlags(tx, await expenseBySeq(tx, seq), files);
  return changes;
}

interface Match {
  line: LineRow;
  expense: Pick<Candidate, "seq" | "id" | "submittedAt">;
  isExact: boolean;
}

export async function link(tx: Db, actor: Actor, matches: Match[], home: string): Promise<void> {
  if (matches.length === 0) return;
  await saveMatches(
    tx,
    matches.map(({ line, expense, isExact }) => ({ id: line.id, receiptSeq: expense.seq, loose: Number(!isExact) })),
  );
  const events = [];
  for (const { line, expense } of matches) {
    let changes = {};
    if (!expense.submittedAt) {
      const row = await expenseBySeq(tx, expense.seq);
      const draft = claimOf(row);
      changes = await changeDraft(tx, row, withRealCharge({ ...draft, paidBy: "company" }, line, home, false));
      const draftBefore = JSON.stringify(beforeSchema.parse(draft));
      await tx.cardLine.update({ where: { id: line.id }, data: { draftBefore }, select: { id: true } });
    }
    changes = { ...changesBetween({}, { card_line: lineInWords(line) }), ...changes };
    events.push({ subject: "receipt", subjectId: expense.id, action: "card_matched", changes } as const);
  }
  await record(tx, actor, ...events);
}

/** Reading or typing may come after the match, and the draft then follows the card again. A typed amount stays. */
export async function followCharge(tx: Db, row: ExpenseRow, line: LineRow, home: string): Promise<void> {
  if (row.submittedAt || row.paidBy !== "company") return;
  const claim = withRealCharge(claimOf(row), line, home, fieldsIn(row.typedFields).includes("amount"));
  const changes = await changeDraft(tx, row, claim);
  if (Object.keys(changes).length > 0)
    await record(tx, SYSTEM, { subject: "receipt", subjectId: row.id, action: "read", changes });
}

/** A draft gets back what the match had changed, unless someone has changed that since. */
function withoutCharge(claim: Claim, line: LineRow): Claim {
  const { paidBy, amount, charged } = beforeSchema.parse(JSON.parse(line.draftBefore ?? ""));
  const isAsCharged = claim.amount === line.amount && claim.currency === line.currency && claim.lines.length === 0;
  const fits = amount !== null && amount * line.amount > 0 && Math.abs(claim.tax ?? 0) <= Math.abs(amount);
  return {
    ...claim,
    paidBy,
    amount: isAsCharged && fits ? amount : claim.amount,
    charged: claim.charged === line.amount ? charged : claim.charged,
  };
}

export async function unlink(tx: Db, actor: Actor, lines: LineRow[]): Promise<void> {
  const matched = lines.filter(({ receiptSeq }) => receiptSeq !== null);
  if (matched.length === 0) return;
  const data = { receiptSeq: null, isLoose: false, draftBefore: null };
  await tx.cardLine.updateMany({ where: { id: { in: matched.map(({ id }) => id) } }, data });
  const events = [];
  for (const line of matched) {
    const row = line.draftBefore && line.status === "draft" && (await expenseBySeq(tx, line.receiptSeq ?? 0));
    const undone = row && !row.submittedAt ? await changeDraft(tx, row, withoutCharge(claimOf(row), line)) : {};
    const changes = { ...changesBetween({}, { card_line: lineInWords(line) }), ...undone };
    events.push({ subject: "receipt", subjectId: line.receiptId ?? "", action: "card_unmatched", changes } as const);
  }
  await record(tx, actor, ...events);
}
