/** An exact fraction, `times / over`. The denominator `over` is positive. */
export interface Fraction {
  times: bigint;
  over: bigint;
}

export function fractionOf(decimal: string): Fraction {
  const [whole = "", fraction = ""] = decimal.split(".");
  return { times: BigInt(whole + fraction), over: 10n ** BigInt(fraction.length) };
}

const abs = (value: bigint) => (value < 0n ? -value : value);

/** Rounds half away from zero, so that a refund comes to exactly minus its purchase. */
export function divideRounded(times: bigint, over: bigint): bigint {
  const size = (2n * abs(times) + abs(over)) / (2n * abs(over));
  return times < 0n !== over < 0n ? -size : size;
}

export const sum = (amounts: number[]) => amounts.reduce((total, amount) => total + amount, 0);

/** Unlike unary minus, this never returns -0, which a page would show with its sign. */
export const negated = (amount: number) => 0 - amount;

/**
 * Splits a total in proportion to the weights' absolute values, by the largest remainder method.
 * The shares add up to the total exactly, and ties go to the earlier share.
 */
export function allocate(total: number, weights: number[]): number[] {
  if (weights.length === 1) return [total];
  if (total < 0) return allocate(-total, weights).map(negated);
  const sizes = weights.map((weight) => abs(BigInt(weight)));
  const whole = sizes.reduce((all, size) => all + size, 0n);
  const shares = sizes.map((size) => ({
    amount: Number((BigInt(total) * size) / whole),
    remainder: (BigInt(total) * size) % whole,
  }));
  const leftOver = total - sum(shares.map(({ amount }) => amount));
  for (const share of shares.toSorted((a, b) => Number(b.remainder - a.remainder)).slice(0, leftOver)) share.amount++;
  return shares.map(({ amount }) => amount);
}
