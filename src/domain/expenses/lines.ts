import { allocate, negated, sum } from "../money/arithmetic";

export const PAYERS = ["employee", "company"] as const;
export type PaidBy = (typeof PAYERS)[number];

/** A split line as entered and stored. A null field is inherited from the expense. */
export interface TypedLine {
  amount: number;
  category: string | null;
  project: string | null;
  tax: number | null;
  personal: boolean;
}

export interface Line extends TypedLine {
  category: string;
  project: string;
}

export interface Divisible {
  amount: number | null;
  category: string;
  project: string;
  tax: number | null;
  lines: TypedLine[];
}

export const totalOf = (lines: Pick<Line, "amount">[]) => sum(lines.map(({ amount }) => amount));

export const namedTax = (lines: TypedLine[]) => sum(lines.map(({ tax }) => tax ?? 0));

/** If only the lines have tax, the expense's tax is their sum. */
export const taxOf = ({ tax, lines }: Divisible) =>
  tax ?? (lines.some((line) => line.tax !== null) ? namedTax(lines) : null);

/**
 * Returns an expense's lines, at least one.
 * Tax not assigned to a line is allocated proportionally among the lines without their own.
 */
export function splitLines({ amount, category, project, tax, lines }: Divisible): Line[] {
  if (lines.length === 0) return [{ amount: amount ?? 0, category, project, tax, personal: false }];
  const untaxed = lines.filter((line) => line.tax === null);
  const shares =
    tax === null
      ? []
      : allocate(
          tax - namedTax(lines),
          untaxed.map((line) => line.amount),
        );
  return lines.map((line) => ({
    amount: line.amount,
    category: line.category ?? category,
    project: line.project ?? project,
    tax: line.tax ?? shares[untaxed.indexOf(line)] ?? null,
    personal: line.personal,
  }));
}

/** Whether the expense has a single business line, so that there is no split to show. */
export const isPlain = (lines: { personal: boolean }[]) => lines.length === 1 && !lines[0]?.personal;

export const businessLines = <One extends { personal: boolean }>(lines: One[]) =>
  lines.filter(({ personal }) => !personal);

export const personalLines = <One extends { personal: boolean }>(lines: One[]) =>
  lines.filter(({ personal }) => personal);

/** The company reimburses the business lines. If the company paid, the person owes it the personal lines. */
export const owedOf = (lines: Pick<Line, "amount" | "personal">[], paidBy: PaidBy) =>
  paidBy === "company" ? negated(totalOf(personalLines(lines))) : totalOf(businessLines(lines));

/**
 * Whether a line matches both the category filter and the project filter. A missing or empty list matches everything.
 */
export const matchesLine = (
  line: Pick<Line, "category" | "project">,
  filter: { category?: string[]; project?: string[] },
) => (["category", "project"] as const).every((name) => !filter[name]?.length || filter[name].includes(line[name]));
