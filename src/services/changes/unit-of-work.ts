import type { Company } from "@/domain/company/company";
import type { CompanyEvent } from "@/domain/events/events";
import { hasAnyCardLine } from "@/infra/db/card-queries";
import type { Db } from "@/infra/db/client";
import { expensesBySeq, type ExpenseRow } from "@/infra/db/expense-rows";
import { companyOf } from "../company/company";
import type { Changed, ChangedExpense, Fact, RecheckCause } from "./facts";

/** One transaction, with a log of what it has changed. `settle/` reads the log before the commit. */
export class UnitOfWork {
  readonly log: Changed = { expenses: [], lines: [], removed: [] };
  readonly causes: RecheckCause[] = [];
  readonly events: CompanyEvent[] = [];
  /** After finance has undone a match, its line and its expense are left for them to match. */
  isMatchingOn = true;

  private readonly rows = new Map<number, ExpenseRow>();
  private loadedCompany?: Company;
  private hasCards?: boolean;

  constructor(readonly tx: Db) {}

  async company(): Promise<Company> {
    return (this.loadedCompany ??= await companyOf(this.tx));
  }

  /** Most companies have no cards, and so skip matching and its flags. */
  async hasCardLines(): Promise<boolean> {
    return this.log.lines.length > 0 || (this.hasCards ??= await hasAnyCardLine(this.tx));
  }

  noteSettings(company: Company): void {
    this.loadedCompany = company;
  }

  /** Logs that something these expenses depend on has changed. */
  touch(seqs: number[], fact: Fact): void {
    for (const seq of seqs) this.log.expenses.push({ seq, facts: [fact] });
  }

  /** Caches a row that has just been written, so that no step has to load it. */
  remember(row: ExpenseRow): void {
    this.rows.set(row.seq, row);
  }

  /** Call this after writing to a table that an `ExpenseRow` is loaded from. With no `seqs`, all are loaded again. */
  forget(seqs: Iterable<number> = this.rows.keys()): void {
    for (const seq of seqs) this.rows.delete(seq);
  }

  /** Adds the current row to each entry, and drops the entries of deleted expenses. */
  async withRows<One extends Pick<ChangedExpense, "seq">>(all: One[]): Promise<(One & { row: ExpenseRow })[]> {
    const missing = all.map(({ seq }) => seq).filter((seq) => !this.rows.has(seq));
    if (missing.length > 0) for (const row of await expensesBySeq(this.tx, missing)) this.remember(row);
    return all.flatMap((one) => {
      const row = this.rows.get(one.seq);
      return row ? { row, ...one } : [];
    });
  }

  async expense(seq: number): Promise<ExpenseRow> {
    const [found] = await this.withRows([{ seq }]);
    if (!found) throw new Error(`There is no expense ${seq}.`);
    return found.row;
  }
}
