-- Step: adding returned payments
ALTER TABLE "Receipt" ADD COLUMN "returnedFrom" INTEGER;
ALTER TABLE "Payee" ADD COLUMN "returnedAt" DATETIME;
