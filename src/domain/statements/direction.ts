// Tells debits from credits when one column has both.
import type { WrittenAmount } from "./amounts";
import type { Column } from "./columns";
import type { Answers, Question } from "./statement";
import { ROWS, wordsOf } from "./words";

type Sign = NonNullable<Answers["purchases"]>;

interface Signed {
  cells: string[];
  amount: WrittenAmount;
}

const QUESTION: Question = {
  option: "purchases",
  why: "Are purchases the positive amounts, or the negative ones?",
  choices: [
    { value: "positive", label: "Purchases are positive" },
    { value: "negative", label: "Purchases are negative" },
  ],
};

const SAMPLE_ROWS = 2000;

/**
 * Unsigned amounts may have a debit or credit marker, in the same cell or in another column.
 * Returns a predicate for debit rows, if there is such a marker.
 */
export function markerOf(rows: Signed[], texts: Column[]): ((row: Signed) => boolean) | undefined {
  const sides = new Set(rows.map(({ amount }) => amount.side));
  if (sides.has("credit")) return ({ amount }) => amount.side !== "credit" && !(amount.isNegative && !amount.side);
  if (sides.has("debit")) return ({ amount }) => amount.side === "debit";
  if (rows.some(({ amount }) => amount.isNegative)) return undefined;
  for (const { at } of texts) {
    const words = new Map([...new Set(rows.map(({ cells }) => cells[at] ?? ""))].map((cell) => [cell, wordsOf(cell)]));
    const values = [...words.values()];
    for (const [spent, received] of [
      [ROWS.debit, ROWS.credit],
      [ROWS.purchase, ROWS.repayment],
    ] as const) {
      const isKnown = (value: string) => spent.test(value) || received.test(value);
      // "Credit" alone may be the card type. Some banks mark only credits.
      const isMarked = values.includes("")
        ? values.some((value) => /^cr(edit)?$/.test(value)) && values.every((value) => !value || isKnown(value))
        : values.every(isKnown) && values.some((value) => spent.test(value));
      if (isMarked) return ({ cells }) => !received.test(words.get(cells[at] ?? "") ?? "");
    }
  }
  return undefined;
}

/** Infers the sign of purchases by a vote among rows with keywords such as "Sale" or "Payment, thank you". */
function signByWords(rows: Signed[], texts: Column[]): Sign | undefined {
  const some = rows.slice(0, SAMPLE_ROWS);
  const votes = some.flatMap(({ cells, amount }): Sign[] => {
    const text = texts.map(({ at }) => wordsOf(cells[at] ?? "")).join(" | ");
    const isReceived = ROWS.received.test(text);
    return isReceived || ROWS.spent.test(text) ? [isReceived === amount.isNegative ? "positive" : "negative"] : [];
  });
  return (["negative", "positive"] as const).find((sign) => {
    const agreeing = votes.filter((vote) => vote === sign).length;
    const spent = some.filter(({ amount }) => amount.isNegative === (sign === "negative")).length;
    // One word must not turn most of a statement into refunds.
    return agreeing > 0 && agreeing >= 0.8 * votes.length && (spent * 3 >= some.length || agreeing * 2 >= some.length);
  });
}

/**
 * Infers the sign from the majority, since no statement is mostly refunds.
 * All-positive amounts are inconclusive: they may have lost their signs.
 */
function signByCount(rows: Signed[], hasBalance: boolean): Sign | undefined {
  const negative = rows.filter(({ amount }) => amount.isNegative).length / rows.length;
  if (negative >= (hasBalance ? 1 / 2 : rows.length >= 6 ? 2 / 3 : 1)) return "negative";
  return !hasBalance && negative > 0 && negative <= 1 / 5 && rows.length >= 10 ? "positive" : undefined;
}

export const signOfPurchases = (rows: Signed[], texts: Column[], hasBalance: boolean, earlier?: Sign) =>
  signByWords(rows, texts) ?? earlier ?? signByCount(rows, hasBalance) ?? QUESTION;
