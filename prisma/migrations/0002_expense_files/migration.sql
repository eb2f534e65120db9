-- Step: giving each file a row of its own
CREATE TABLE "ExpenseFile" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "originalFilename" TEXT NOT NULL,
    "storedPath" TEXT NOT NULL,
    "contentType" TEXT NOT NULL,
    "fileSize" INTEGER NOT NULL,
    "checksum" TEXT NOT NULL,
    CONSTRAINT "ExpenseFile_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);
-- A file takes its expense's seq and id, so that readings, waiting jobs and stored names go on meaning it.
INSERT INTO "ExpenseFile"
SELECT "seq", "id", "seq", 0, "originalFilename", "storedPath", "contentType", "fileSize", "checksum" FROM "Receipt" ORDER BY "seq";

-- Step: indexing the files
DROP INDEX "Receipt_checksum_idx";
CREATE UNIQUE INDEX "ExpenseFile_id_key" ON "ExpenseFile"("id");
CREATE UNIQUE INDEX "ExpenseFile_receiptSeq_position_key" ON "ExpenseFile"("receiptSeq", "position");
CREATE INDEX "ExpenseFile_checksum_idx" ON "ExpenseFile"("checksum");

-- Step: moving each reading to its file
CREATE TABLE "new_Reading" (
    "fileSeq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "problem" TEXT,
    "merchant" TEXT,
    "merchantKey" TEXT,
    "expenseDate" TEXT,
    "amount" TEXT,
    "currency" TEXT,
    "isTotalCertain" BOOLEAN NOT NULL DEFAULT false,
    "totalRegion" TEXT,
    "text" TEXT NOT NULL DEFAULT '',
    "pictureHash" TEXT,
    CONSTRAINT "Reading_fileSeq_fkey" FOREIGN KEY ("fileSeq") REFERENCES "ExpenseFile" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "new_Reading" SELECT * FROM "Reading";
DROP TABLE "Reading";
ALTER TABLE "new_Reading" RENAME TO "Reading";
CREATE INDEX "Reading_merchantKey_fileSeq_idx" ON "Reading"("merchantKey", "fileSeq");

-- Step: keeping the wording of earlier flags
UPDATE "Reading" SET "problem" = json_object('code', 'worded', 'message', "problem") WHERE "problem" IS NOT NULL;
ALTER TABLE "Flag" RENAME COLUMN "message" TO "detail";
UPDATE "Flag" SET "detail" = json_object('code', 'worded', 'message', "detail");

-- Step: taking the files' checksums and paths out of the expenses
ALTER TABLE "Receipt" DROP COLUMN "checksum";
ALTER TABLE "Receipt" DROP COLUMN "storedPath";

-- Step: taking the files' names, types and sizes out of the expenses
ALTER TABLE "Receipt" DROP COLUMN "originalFilename";
ALTER TABLE "Receipt" DROP COLUMN "contentType";
ALTER TABLE "Receipt" DROP COLUMN "fileSize";
