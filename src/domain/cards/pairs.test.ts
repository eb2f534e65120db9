import fc from "fast-check";
import { expect, test } from "vitest";
import { comparer } from "./fit";
import { edgesFrom, unambiguousMatches } from "./pairs";

const { sure } = comparer({ home: "USD", toHome: () => undefined });

const day = fc.integer({ min: 10, max: 16 }).map((number) => `2026-02-${number}`);
const amount = fc.constantFrom(290, 290, 290, 320);
const charges = fc.array(fc.record({ date: day, amount, postedOn: fc.constantFrom("", "2026-02-20") }), {
  maxLength: 6,
});
const purchases = fc.array(fc.record({ expenseDate: day, amount, paidBy: fc.constantFrom("employee", "company") }), {
  maxLength: 6,
});

test("matching comes to rest, whichever matches it starts from", () => {
  const property = fc.property(charges, purchases, fc.nat(), (someLines, someExpenses, shift) => {
    const fare = { currency: "USD", originalAmount: null, charged: null, category: "travel", submittedAt: 1 };
    const expenses = someExpenses.map((one, seq) => ({ ...fare, ...one, merchant: "City Transit", seq }));
    const lines = someLines.map((one, at) => ({
      ...{ ...fare, ...one, description: "CITY TRANSIT", id: String(at) },
      expenses: expenses.filter(({ seq }) => seq === (at + shift) % 6),
    }));
    function rematch() {
      const all = { lines, expenses };
      const pairs = unambiguousMatches(edgesFrom(all, all, sure));
      const fresh = pairs.filter(({ line, expense }) => !line.expenses.includes(expense));
      for (const { line, expense } of fresh) {
        for (const other of lines) other.expenses = other.expenses.filter((one) => one !== expense);
        line.expenses = [expense];
      }
      return fresh.length;
    }
    expect([1, 2, 3, 4].map(rematch).at(-1)).toBe(0);
  });
  fc.assert(property, { numRuns: 3000 });
});
