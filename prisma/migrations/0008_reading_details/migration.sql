-- Step: adding the details of readings
ALTER TABLE "Reading" ADD COLUMN "details" TEXT;
