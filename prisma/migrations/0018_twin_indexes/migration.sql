-- Step: indexing each person's allowances
CREATE INDEX "Receipt_allowances_idx" ON "Receipt"("ownerKey", "expenseDate") WHERE "kind" <> 'receipt';

-- Step: indexing what the company paid for each person
CREATE INDEX "Receipt_companyPaid_idx" ON "Receipt"("ownerKey", "expenseDate") WHERE "paidBy" <> 'employee';
