// Parses amounts as banks write them: with a leading or trailing sign, in brackets, or with CR and DR.
import { accept, refuse, type Parsed } from "../errors/parsed";
import { negated } from "../money/arithmetic";
import { currenciesOfSign, minorUnits } from "../money/currencies";
import type { DecimalMark } from "../money/money";
import { parseAmountOrZero } from "../money/typed-amount";
import { toAsciiForms } from "../text/text";

export interface WrittenAmount {
  digits: string;
  isNegative: boolean;
  /** A currency's symbol or code. */
  symbol: string;
  side?: "debit" | "credit";
}

const AMOUNT = /^([^\d]{0,9}?)([.,]?\d(?:[\d.,'’ ]*\d)?)(?:[.,]-+)?([^\d]{0,9})$/;
const SIDE = /^ ?(cr|dr|db|c|d|s|h)\.?$| (cr|dr|db)\.?$/i;
/** A spreadsheet may write 91.4 as 91.40000000000001. */
const FLOAT_NOISE = /^(\d+)([.,])(\d{0,4}(?:0{7}|9{7})\d+)$/;

/** Returns null if the cell is not an amount in any currency. */
export function writtenAmount(cell: string): WrittenAmount | null {
  if (/^-?\d+\.\d\d$/.test(cell)) return { digits: cell.replace("-", ""), isNegative: cell[0] === "-", symbol: "" };
  if (/^-?\d[.,]\d+E[+-]0?[0-8]$/i.test(cell)) return writtenAmount(Number(cell.replace(",", ".")).toFixed(4));
  const [, before = "", number, after = ""] = AMOUNT.exec(toAsciiForms(cell).replace(/[−–—]/g, "-")) ?? [];
  if (number === undefined) return null;
  const letters = SIDE.exec(after)?.[0].replace(/[ .]/g, "").toLowerCase();
  const around = before + after.replace(SIDE, "");
  const symbol = around.replace(/[-+() ]/g, "");
  if (symbol && currenciesOfSign(symbol).length === 0 && !/^[A-Z]{3}\p{Sc}$|^\p{Sc}[A-Z]{3}$/u.test(symbol))
    return null;
  const [, whole, mark = "", fraction] = FLOAT_NOISE.exec(number) ?? [];
  return {
    digits: whole ? Number(`${whole}.${fraction}`).toFixed(4).replace(".", mark) : number,
    isNegative: /-|\(.*\)/.test(around),
    symbol: symbol.replace(/\p{Sc}(?=[A-Z]{3})|(?<=[A-Z]{3})\p{Sc}/u, ""),
    side: letters === undefined ? undefined : ["cr", "c", "h"].includes(letters) ? "credit" : "debit",
  };
}

/** Returns the decimal mark that these amounts use, or undefined if they show none or both. */
export function decimalMarkIn(amounts: (WrittenAmount | null)[]): DecimalMark | undefined {
  const marks = new Set(
    amounts.map((amount) => /([.,])(?:\d\d?|\d{4,})$|[.,]\d{3}([.,])\d{3}$/.exec(amount?.digits ?? "")?.[1]),
  );
  return marks.has(".") === marks.has(",") ? undefined : marks.has(".") ? "." : ",";
}

/** Converts to signed minor units. */
export function minorOf(amount: WrittenAmount, currency: string, mark?: DecimalMark): Parsed<number> {
  // In a currency without decimals, a separator before three digits can only mark thousands.
  const digits = minorUnits(currency) === 0 ? amount.digits.replace(/[.,](?=\d{3}(?!\d))/g, "") : amount.digits;
  const size = parseAmountOrZero(digits, currency, mark);
  if (!size.ok) return size;
  return accept(amount.isNegative ? negated(size.value) : size.value);
}

/** Parses an amount from a file format that has no thousands separators. */
export function plainAmount(text: string, currency: string): Parsed<number> {
  const amount = writtenAmount(text.trim());
  if (!amount) return refuse("This is not an amount.");
  return minorOf(amount, currency, amount.digits.lastIndexOf(",") > amount.digits.lastIndexOf(".") ? "," : ".");
}
