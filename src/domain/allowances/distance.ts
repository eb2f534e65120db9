import { accept, refuse, type Parsed } from "../errors/parsed";
import { divideRounded, fractionOf } from "../money/arithmetic";
import { withPoint, withoutEndZeros } from "../money/money";
import { parseRate } from "../rates/typed-rate";
import { toAsciiForms } from "../text/text";

export const UNITS = ["km", "mi"] as const;
export type Unit = (typeof UNITS)[number];

const MAX_DISTANCE = 1_000_000;
const MILLIMETRES = { km: 1_000_000n, mi: 1_609_344n };

/** Parses a distance into a plain decimal. Accepts a decimal comma, and rejects ambiguous text such as "1,250". */
export function parseDistance(typed: string | number): Parsed<string> {
  const text = toAsciiForms(String(typed));
  const [, whole, digits] = (typeof typed === "string" && /^([1-9]\d{0,2})[.,](\d{3})$/.exec(text)) || [];
  if (whole)
    return refuse(
      `${text} could mean ${whole}${digits} or ${whole}.${digits}. Write it without a thousands separator.`,
    );
  const distance = parseRate(text, ".");
  if (!distance.ok || /e/i.test(text))
    return refuse("This is not a distance. Write a number above zero, like 12.5, without its unit.");
  if (/\.\d{4}/.test(distance.value)) return refuse("A distance can have at most three decimals.");
  return Number(distance.value) > MAX_DISTANCE
    ? refuse(`A distance can be at most ${MAX_DISTANCE.toLocaleString("en")}.`)
    : accept(distance.value);
}

/** Distances are added and compared as whole thousandths of their unit. */
export function toThousandths(distance: string): bigint {
  const { times, over } = fractionOf(distance);
  return (times * 1000n) / over;
}

export const fromThousandths = (thousandths: bigint) => withoutEndZeros(withPoint(String(thousandths), 3));

export const inUnit = (thousandths: bigint, from: Unit, to: Unit) =>
  divideRounded(thousandths * MILLIMETRES[from], MILLIMETRES[to]);
