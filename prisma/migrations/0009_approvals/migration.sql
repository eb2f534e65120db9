-- Step: adding managers, stand-ins and assistants
ALTER TABLE "Person" ADD COLUMN "managerKey" TEXT;
ALTER TABLE "Person" ADD COLUMN "standInKey" TEXT;
ALTER TABLE "Person" ADD COLUMN "standInUntil" TEXT;
CREATE INDEX "Person_managerKey_idx" ON "Person"("managerKey");
CREATE INDEX "Person_standInKey_idx" ON "Person"("standInKey");
CREATE TABLE "Assistant" (
    "assistantKey" TEXT NOT NULL,
    "personKey" TEXT NOT NULL,
    PRIMARY KEY ("assistantKey", "personKey")
);

-- Step: adding the steps of approval
CREATE TABLE "Approval" (
    "receiptSeq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "steps" INTEGER NOT NULL,
    "waitingKey" TEXT,
    "since" DATETIME NOT NULL,
    "firstKey" TEXT,
    "firstBy" TEXT,
    "secondKey" TEXT,
    "secondBy" TEXT,
    "isRejected" BOOLEAN NOT NULL,
    "assistantKey" TEXT,
    "isSampled" BOOLEAN NOT NULL,
    "autoMonth" TEXT,
    "autoAmount" BIGINT,
    CONSTRAINT "Approval_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "Approval_waitingKey_receiptSeq_idx" ON "Approval"("waitingKey", "receiptSeq");
CREATE INDEX "Approval_firstKey_idx" ON "Approval"("firstKey");
CREATE INDEX "Approval_secondKey_idx" ON "Approval"("secondKey");
CREATE INDEX "Approval_assistantKey_idx" ON "Approval"("assistantKey");
CREATE INDEX "Approval_autoMonth_idx" ON "Approval"("autoMonth");
