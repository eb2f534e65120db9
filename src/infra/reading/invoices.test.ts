import { expect, test } from "vitest";
import { isLikeMerchant, merchantKey } from "@/domain/expenses/merchant";
import { signedIn } from "@/domain/reading/reading";
import { INVOICES, sketchedPdf } from "../../../e2e/support/invoices";
import { readingOf } from "./reading";

test.each(Object.entries(INVOICES))("%s", async (_, [sketch, merchant, date, total, currency, tax, category]) => {
  const { details, ...reading } = await readingOf(
    { bytes: await sketchedPdf(sketch), type: "application/pdf" },
    "2026-12-21",
  );
  expect({
    merchant: isLikeMerchant(merchantKey(reading.merchant ?? ""), merchantKey(merchant)) ? merchant : reading.merchant,
    date: reading.expenseDate,
    total: signedIn(details, reading.amount),
    currency: reading.currency,
    tax: tax && signedIn(details, details.tax),
    category: category && details.category,
    source: details.source,
  }).toEqual({ merchant, date, total, currency, tax, category, source: "text" });
});
