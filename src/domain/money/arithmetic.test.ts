import fc from "fast-check";
import { expect, test } from "vitest";
import { allocate, negated, sum } from "./arithmetic";
import { MAX_AMOUNT } from "./money";

test("what is left over goes to the largest remainders, and then to the first", () => {
  expect(allocate(100, [1, 1, 1])).toEqual([34, 33, 33]);
  expect(allocate(10, [1, 2, 4])).toEqual([1, 3, 6]);
  expect(allocate(-1, [-5, -5])).toEqual([-1, 0]);
});

test("shares add up, are within one minor unit of exact, and mirror for a refund", () => {
  const weights = fc.array(fc.integer({ min: 1, max: MAX_AMOUNT }), { minLength: 1, maxLength: 50 });
  fc.assert(
    fc.property(fc.integer({ min: 0, max: MAX_AMOUNT }), weights, (total, sizes) => {
      const shares = allocate(total, sizes);
      const whole = BigInt(sum(sizes));
      expect(sum(shares)).toBe(total);
      for (const [place, share] of shares.entries()) {
        const error = BigInt(share) * whole - BigInt(total) * BigInt(sizes[place]);
        expect(error > -whole && error < whole).toBe(true);
      }
      expect(allocate(negated(total), sizes.map(negated))).toEqual(shares.map(negated));
    }),
  );
});
