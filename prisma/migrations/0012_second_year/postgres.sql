-- Step: adding the second factor, runs in slices and the removal of files
ALTER TABLE "Person" ADD COLUMN "secondFactor" TEXT COLLATE "C";
ALTER TABLE "Session" ADD COLUMN "confirmedAt" TIMESTAMP(3);
ALTER TABLE "Session" ADD COLUMN "isVouched" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "PayRun" ADD COLUMN "stage" TEXT COLLATE "C";
ALTER TABLE "PayRun" ADD COLUMN "builtAt" TIMESTAMP(3);
CREATE TABLE "FileRemoval" (
    "storedPath" TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    "checksum" TEXT COLLATE "C" NOT NULL
);

-- Step: indexing the filters
-- SQLite uses a partial index only for a query that repeats its condition, so these change no other plan.
CREATE INDEX "Receipt_category_idx" ON "Receipt"("category") WHERE "category" <> '';
CREATE INDEX "Receipt_currency_idx" ON "Receipt"("currency") WHERE "currency" <> '';
CREATE INDEX "Receipt_project_idx" ON "Receipt"("project") WHERE "project" <> '';
CREATE INDEX "Receipt_trip_idx" ON "Receipt"("trip") WHERE "trip" <> '';
CREATE INDEX "Receipt_kind_idx" ON "Receipt"("kind") WHERE "kind" <> 'receipt';
CREATE INDEX "Receipt_paidBy_idx" ON "Receipt"("paidBy") WHERE "paidBy" <> 'employee';
CREATE INDEX "ExpenseLine_category_idx" ON "ExpenseLine"("category");
CREATE INDEX "ExpenseLine_project_idx" ON "ExpenseLine"("project");
