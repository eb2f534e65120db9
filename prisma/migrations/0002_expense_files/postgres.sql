-- Step: giving each file a row of its own
CREATE TABLE "ExpenseFile" (
    "seq" SERIAL NOT NULL,
    "id" TEXT COLLATE "C" NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "originalFilename" TEXT COLLATE "C" NOT NULL,
    "storedPath" TEXT COLLATE "C" NOT NULL,
    "contentType" TEXT COLLATE "C" NOT NULL,
    "fileSize" INTEGER NOT NULL,
    "checksum" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "ExpenseFile_pkey" PRIMARY KEY ("seq")
);
-- A file takes its expense's seq and id, so that readings, waiting jobs and stored names go on meaning it.
INSERT INTO "ExpenseFile"
SELECT "seq", "id", "seq", 0, "originalFilename", "storedPath", "contentType", "fileSize", "checksum" FROM "Receipt" ORDER BY "seq";
SELECT setval(pg_get_serial_sequence('"ExpenseFile"', 'seq'), max("seq")) FROM "ExpenseFile";

-- Step: indexing the files
CREATE UNIQUE INDEX "ExpenseFile_id_key" ON "ExpenseFile"("id");
CREATE UNIQUE INDEX "ExpenseFile_receiptSeq_position_key" ON "ExpenseFile"("receiptSeq", "position");
CREATE INDEX "ExpenseFile_checksum_idx" ON "ExpenseFile"("checksum");
ALTER TABLE "ExpenseFile" ADD CONSTRAINT "ExpenseFile_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt"("seq") ON DELETE CASCADE ON UPDATE CASCADE;

-- Step: moving each reading to its file
ALTER TABLE "Reading" DROP CONSTRAINT "Reading_seq_fkey";
ALTER TABLE "Reading" RENAME COLUMN "seq" TO "fileSeq";
ALTER INDEX "Reading_merchantKey_seq_idx" RENAME TO "Reading_merchantKey_fileSeq_idx";
ALTER TABLE "Reading" ADD CONSTRAINT "Reading_fileSeq_fkey" FOREIGN KEY ("fileSeq") REFERENCES "ExpenseFile"("seq") ON DELETE CASCADE ON UPDATE CASCADE;

-- Step: keeping the wording of earlier flags
UPDATE "Reading" SET "problem" = json_build_object('code', 'worded', 'message', "problem")::text WHERE "problem" IS NOT NULL;
ALTER TABLE "Flag" RENAME COLUMN "message" TO "detail";
UPDATE "Flag" SET "detail" = json_build_object('code', 'worded', 'message', "detail")::text;

-- Step: taking the files out of the expenses
ALTER TABLE "Receipt" DROP COLUMN "checksum", DROP COLUMN "storedPath", DROP COLUMN "originalFilename", DROP COLUMN "contentType", DROP COLUMN "fileSize";
ANALYZE "ExpenseFile";
