-- Step: noting who made each key
ALTER TABLE "ApiKey" ADD COLUMN "makerKeys" TEXT;
UPDATE "ApiKey" SET "makerKeys" = (
    SELECT p."key" FROM "HistoryEntry" h JOIN "Person" p ON p."employeeId" = h."actor"
    WHERE h."subjectId" = "ApiKey"."id" AND h."action" = 'created' AND p."key" <> "ApiKey"."personKey"
);
