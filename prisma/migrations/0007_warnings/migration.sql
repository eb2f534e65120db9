-- Step: adding the warnings of pay runs
ALTER TABLE "PayRun" ADD COLUMN "checklist" TEXT;
ALTER TABLE "Person" ADD COLUMN "bankEnteredBy" TEXT;

-- Step: noting which accounts were entered by someone else and never paid into
UPDATE "Person" SET "bankEnteredBy" = (
    SELECT CASE WHEN h."actor" <> "Person"."employeeId" THEN h."actorName" END FROM "HistoryEntry" h
    WHERE h."subjectId" = "Person"."key" AND h."action" = 'bank_details_changed' ORDER BY h."seq" DESC LIMIT 1
) WHERE "bankDetails" IS NOT NULL AND "key" NOT IN (
    SELECT y."personKey" FROM "Payee" y JOIN "PayRun" n ON n."seq" = y."runSeq" JOIN "Person" p ON p."key" = y."personKey"
    WHERE n."status" = 'paid' AND y."total" > 0 AND y."bankDetails" = p."bankDetails"
);
