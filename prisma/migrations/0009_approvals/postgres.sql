-- Step: adding managers, stand-ins and assistants
ALTER TABLE "Person" ADD COLUMN "managerKey" TEXT COLLATE "C";
ALTER TABLE "Person" ADD COLUMN "standInKey" TEXT COLLATE "C";
ALTER TABLE "Person" ADD COLUMN "standInUntil" TEXT COLLATE "C";
CREATE INDEX "Person_managerKey_idx" ON "Person"("managerKey");
CREATE INDEX "Person_standInKey_idx" ON "Person"("standInKey");
CREATE TABLE "Assistant" (
    "assistantKey" TEXT COLLATE "C" NOT NULL,
    "personKey" TEXT COLLATE "C" NOT NULL,
    CONSTRAINT "Assistant_pkey" PRIMARY KEY ("assistantKey", "personKey")
);

-- Step: adding the steps of approval
CREATE TABLE "Approval" (
    "receiptSeq" INTEGER NOT NULL PRIMARY KEY,
    "steps" INTEGER NOT NULL,
    "waitingKey" TEXT COLLATE "C",
    "since" TIMESTAMP(3) NOT NULL,
    "firstKey" TEXT COLLATE "C",
    "firstBy" TEXT COLLATE "C",
    "secondKey" TEXT COLLATE "C",
    "secondBy" TEXT COLLATE "C",
    "isRejected" BOOLEAN NOT NULL,
    "assistantKey" TEXT COLLATE "C",
    "isSampled" BOOLEAN NOT NULL,
    "autoMonth" TEXT COLLATE "C",
    "autoAmount" BIGINT,
    CONSTRAINT "Approval_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "Approval_waitingKey_receiptSeq_idx" ON "Approval"("waitingKey", "receiptSeq");
CREATE INDEX "Approval_firstKey_idx" ON "Approval"("firstKey");
CREATE INDEX "Approval_secondKey_idx" ON "Approval"("secondKey");
CREATE INDEX "Approval_assistantKey_idx" ON "Approval"("assistantKey");
CREATE INDEX "Approval_autoMonth_idx" ON "Approval"("autoMonth");
