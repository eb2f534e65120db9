-- Step: adding mail that comes in
ALTER TABLE "ExpenseFile" ADD COLUMN "mailDigest" TEXT;
CREATE TABLE "ReceivedMail" (
    "digest" TEXT NOT NULL PRIMARY KEY,
    "sender" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "receivedAt" DATETIME NOT NULL,
    "personKey" TEXT,
    "refusal" TEXT,
    "storedPath" TEXT,
    "fileSize" INTEGER NOT NULL,
    "checksum" TEXT NOT NULL
);
CREATE INDEX "ReceivedMail_personKey_receivedAt_idx" ON "ReceivedMail"("personKey", "receivedAt");
CREATE TABLE "SenderAddress" (
    "address" TEXT NOT NULL,
    "personKey" TEXT NOT NULL,
    "linkHash" TEXT,
    "createdAt" DATETIME NOT NULL,
    PRIMARY KEY ("address", "personKey")
);
