// Tells money that was spent from money that came in, where one column has both.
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

const VOTERS = 2000;

/** Where amounts have no sign, a mark beside them or a column of its own gives it. The function says if a row is spent. */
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
      // A lone "Credit" may be the kind of card. Some banks mark only what comes in.
      const isMarked = values.includes("")
        ? values.some((value) => /^cr(edit)?$/.test(value)) && values.every((value) => !value || isKnown(value))
        : values.every(isKnown) && values.some((value) => spent.test(value));
      if (isMarked) return ({ cells }) => !received.test(words.get(cells[at] ?? "") ?? "");
    }
  }
  return undefined;
}

/** What the rows' own words say, as "Sale" or "Payment, thank you" do. */
function signByWords(rows: Signed[], texts: Column[]): Sign | undefined {
  const some = rows.slice(0, VOTERS);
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

/** No statement is mostly refunds. Amounts that are all positive may only have lost their signs, and settle nothing. */
function signByCount(rows: Signed[], hasBalance: boolean): Sign | undefined {
  const negative = rows.filter(({ amount }) => amount.isNegative).length / rows.length;
  if (negative >= (hasBalance ? 1 / 2 : rows.length >= 6 ? 2 / 3 : 1)) return "negative";
  return !hasBalance && negative > 0 && negative <= 1 / 5 && rows.length >= 10 ? "positive" : undefined;
}

export const signOfPurchases = (rows: Signed[], texts: Column[], hasBalance: boolean, earlier?: Sign) =>
  signByWords(rows, texts) ?? earlier ?? signByCount(rows, hasBalance) ?? QUESTION;
