-- Step: indexing the debts that were rejected or taken back
CREATE INDEX "Receipt_dropped_idx" ON "Receipt"("status") WHERE "status" IN ('draft', 'rejected') AND ("isRefund" OR "isSplit");
