-- Step: noting which half-settled expenses wait for a run
CREATE TABLE "WaitingPart" (
    "receiptSeq" INTEGER NOT NULL PRIMARY KEY,
    "waitsFor" TEXT NOT NULL,
    "runSeq" INTEGER NOT NULL,
    CONSTRAINT "WaitingPart_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);
-- A run that was being built when the server stopped is discarded at the next start, so its rows do not count.
WITH built AS (SELECT "seq" FROM "PayRun" WHERE COALESCE("stage", '') NOT IN ('building', 'discarding'))
INSERT INTO "WaitingPart" ("receiptSeq", "waitsFor", "runSeq")
SELECT b."receiptSeq", CASE WHEN b."liveSeq" IS NULL THEN 'booking' ELSE 'settling' END, b."runSeq"
FROM "Booking" b JOIN "Receipt" r ON r."seq" = b."receiptSeq"
WHERE b."personal" <> 0 AND r."paidBy" = 'company'
    AND (b."liveSeq" IS NULL) = EXISTS (SELECT 1 FROM "PayLine" l WHERE l."liveSeq" = b."receiptSeq" AND l."runSeq" IN (SELECT "seq" FROM built))
    AND b."runSeq" = (SELECT MAX(o."runSeq") FROM "Booking" o WHERE o."receiptSeq" = b."receiptSeq" AND o."runSeq" IN (SELECT "seq" FROM built));
DROP INDEX "Booking_personal_idx";
