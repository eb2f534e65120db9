-- Step: adding mail that comes in
ALTER TABLE "ExpenseFile" ADD COLUMN "mailDigest" TEXT COLLATE "C";
CREATE TABLE "ReceivedMail" (
    "digest" TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    "sender" TEXT COLLATE "C" NOT NULL,
    "subject" TEXT COLLATE "C" NOT NULL,
    "receivedAt" TIMESTAMP(3) NOT NULL,
    "personKey" TEXT COLLATE "C",
    "refusal" TEXT COLLATE "C",
    "storedPath" TEXT COLLATE "C",
    "fileSize" INTEGER NOT NULL,
    "checksum" TEXT COLLATE "C" NOT NULL
);
CREATE INDEX "ReceivedMail_personKey_receivedAt_idx" ON "ReceivedMail"("personKey", "receivedAt");
CREATE TABLE "SenderAddress" (
    "address" TEXT COLLATE "C" NOT NULL,
    "personKey" TEXT COLLATE "C" NOT NULL,
    "linkHash" TEXT COLLATE "C",
    "createdAt" TIMESTAMP(3) NOT NULL,
    PRIMARY KEY ("address", "personKey")
);
