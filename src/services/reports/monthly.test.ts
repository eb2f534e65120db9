import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { MAX_AMOUNT, toDecimal } from "@/domain/money/money";
import { SERVICE_KEY as FINANCE } from "@/domain/people/actor";
import { write } from "@/infra/db/client";
import { enterExpense } from "../expenses/enter";
import { previewRun } from "../pay-runs/get";
import { openData } from "../system/open";
import { exportMonth } from "./export-month";
import { categoryTotals, monthlyReport } from "./monthly";
import { monthOverview, spendingTrend } from "./overview";

test(
  "a month whose sum no number can hold is reported exactly, and its run says why it cannot be made",
  { timeout: 120_000 },
  async () => {
    await openData();
    const month = { month: "2026-02" };
    const count = 901;
    const lost = {
      kind: "receipt",
      employee_id: "a",
      merchant: "Sample",
      description: "Lost",
      expense_date: "2026-02-02",
    };
    await Promise.all(
      Array.from({ length: count }, (_, less) =>
        enterExpense(FINANCE, { ...lost, amount: toDecimal(MAX_AMOUNT - less, "USD") }),
      ),
    );
    const exact = BigInt(count) * BigInt(MAX_AMOUNT) - BigInt((count * (count - 1)) / 2);
    for (const rows of [(await monthlyReport(FINANCE, month)).rows, await categoryTotals(FINANCE, month)]) {
      expect(rows.map((row) => row.count)).toEqual([count, 0]);
      expect(BigInt(rows[0].amount_cents) + BigInt(rows[1].amount_cents)).toBe(exact);
    }
    expect((await monthOverview(FINANCE, month)).people[0].count).toBe(count);
    expect((await spendingTrend(FINANCE, month)).months.at(-1).amount_cents).toBe(Number(exact));
    for (const format of ["xlsx", "pdf"])
      expect((await buffer((await exportMonth(FINANCE, month, format)).chunks)).length).toBeGreaterThan(0);
    await write((tx) => tx.receipt.updateMany({ data: { status: "approved" } }));
    await expect(previewRun(FINANCE, month)).rejects.toMatchObject({ status: 409, code: "amount_too_large" });
  },
);
