-- Step: noting which flags an approver has seen
ALTER TABLE "Flag" ADD COLUMN "review" TEXT;
-- Earlier releases did not record this. A person's approval is taken to cover the flags that there are now.
UPDATE "Flag" SET "review" = 'seen'
WHERE EXISTS (SELECT 1 FROM "Receipt" r WHERE r."seq" = "Flag"."receiptSeq" AND r."status" = 'approved')
    AND NOT EXISTS (SELECT 1 FROM "Approval" a WHERE a."receiptSeq" = "Flag"."receiptSeq" AND a."autoAmount" IS NOT NULL);

-- Step: queuing a check of the expenses that are not yet paid
INSERT INTO "Job" ("kind", "subject", "priority", "runAt", "createdAt")
SELECT 'policy', 'of open expenses', 1, unixepoch() * 1000, unixepoch() * 1000
WHERE EXISTS (SELECT 1 FROM "Receipt" WHERE "payRunId" IS NULL)
    AND NOT EXISTS (SELECT 1 FROM "Job" WHERE "kind" = 'policy' AND "payload" IS NULL AND "starts" = 0);
