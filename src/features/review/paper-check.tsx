import { clsx } from "clsx";
import { CircleCheck, CircleDashed, CircleHelp } from "lucide-react";
import type { Expense } from "@/domain/expenses/expense";

/** There is no entry for "differs", because a mismatch is shown as a flag. */
const STATES = {
  agrees: {
    icon: CircleCheck,
    word: "Checked",
    sentence: "The amount agrees with the receipt.",
    colour: "text-accent",
  },
  pending: {
    icon: CircleDashed,
    word: "Not read yet",
    sentence: "The receipt has not been read yet, so nothing is checked.",
    colour: "text-muted",
  },
  unchecked: {
    icon: CircleHelp,
    word: "Not checked",
    sentence: "The amount could not be checked. Compare it with the receipt.",
    colour: "text-warn",
  },
};

const EXACT_SOURCES: Partial<Record<string, string>> = {
  xml: "The amount agrees with the e-invoice.",
  bare_xml: "The amount agrees with the e-invoice's XML, from which this page was drawn.",
  code: "The amount agrees with the receipt's QR code.",
};

const stateOf = ({ reading: { check } }: Expense) => (check && check !== "differs" ? STATES[check] : undefined);

/** Shows only the icon for checked rows, which are the majority, and for flagged rows. Other rows also get a label. */
export function CheckMark({ expense }: { expense: Expense }) {
  const state = stateOf(expense);
  if (!state) return null;
  const isQuiet = state === STATES.agrees || expense.flags.length > 0;
  return (
    <span title={state.sentence} className={clsx("flex shrink-0 items-center gap-1 text-xs", state.colour)}>
      <state.icon className="size-3.5" />
      <span className={clsx(isQuiet && "sr-only")}>{state.word}</span>
    </span>
  );
}

export function ReceiptCheck({ expense }: { expense: Expense }) {
  const state = stateOf(expense);
  if (!state) return null;
  return (
    <p className={clsx("flex gap-2", state.colour)}>
      <state.icon className="mt-0.5 size-4 shrink-0" />
      {(state === STATES.agrees && EXACT_SOURCES[expense.reading.source ?? ""]) || state.sentence}
    </p>
  );
}
