-- Step: giving each flag's code a column
ALTER TABLE "Flag" ADD COLUMN "code" TEXT NOT NULL DEFAULT '';
UPDATE "Flag" SET "code" = "detail" ->> 'code';

-- Step: noting the threshold that each expense was routed by
ALTER TABLE "Approval" ADD COLUMN "secondAbove" TEXT;
-- An expense in the home currency keeps its number of steps. A foreign one follows its rate from now on.
UPDATE "Approval" SET "secondAbove" = '0' WHERE "steps" = 2;
UPDATE "Approval" SET "secondAbove" = COALESCE((SELECT "options" ->> 'second_manager_above' FROM "Company"), "secondAbove")
WHERE "steps" > 0 AND EXISTS (
    SELECT 1 FROM "Receipt" r, "Company" c WHERE r."seq" = "Approval"."receiptSeq" AND r."currency" <> c."homeCurrency"
);

-- Step: queuing a check of the expenses that are not yet paid
-- Earlier releases could leave their flags, card matches and routing out of date.
INSERT INTO "Job" ("kind", "subject", "priority", "runAt", "createdAt")
SELECT 'policy', 'of open expenses', 1, unixepoch() * 1000, unixepoch() * 1000
WHERE EXISTS (SELECT 1 FROM "Receipt" WHERE "payRunId" IS NULL);
