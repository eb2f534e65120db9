-- Step: indexing categories
DROP INDEX "Receipt_category_idx";
CREATE INDEX "Receipt_category_idx" ON "Receipt"("category", "status", "currency", "expenseDate", "amount", "seq") WHERE "category" <> '';

-- Step: indexing currencies
DROP INDEX "Receipt_currency_idx";
CREATE INDEX "Receipt_currency_idx" ON "Receipt"("currency", "status", "expenseDate", "amount", "seq") WHERE "currency" <> '';

-- Step: indexing what a search is sorted by
-- In SQLite a row is stored under its seq, so only PostgreSQL needs this.
CREATE INDEX "ReceiptSearch_sort_idx" ON "Receipt"("seq") INCLUDE ("amount", "expenseDate");
