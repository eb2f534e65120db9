import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";

/** A long run makes millions of comparisons, and `expect` is slow, so it only words those that fail. */
export function expectSame(stored, wanted, what) {
  if (!isDeepStrictEqual(stored, wanted)) expect(stored, what).toStrictEqual(wanted);
}
