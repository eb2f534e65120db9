-- Step: adding advances, repayments and write-offs
CREATE TABLE "Adjustment" (
    "seq" SERIAL NOT NULL PRIMARY KEY,
    "id" TEXT COLLATE "C" NOT NULL,
    "personKey" TEXT COLLATE "C" NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "amount" BIGINT NOT NULL,
    "note" TEXT COLLATE "C" NOT NULL,
    "notBefore" TEXT COLLATE "C" NOT NULL,
    "createdBy" TEXT COLLATE "C" NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "cancelledAt" TIMESTAMP(3),
    "idempotencyKey" TEXT COLLATE "C"
);
CREATE UNIQUE INDEX "Adjustment_id_key" ON "Adjustment"("id");
CREATE UNIQUE INDEX "Adjustment_createdBy_idempotencyKey_key" ON "Adjustment"("createdBy", "idempotencyKey");
CREATE INDEX "Adjustment_personKey_idx" ON "Adjustment"("personKey");
CREATE TABLE "AdjustmentLine" (
    "runSeq" INTEGER NOT NULL,
    "adjustmentSeq" INTEGER NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "liveSeq" INTEGER,
    "payeeNumber" INTEGER NOT NULL,
    "amount" BIGINT NOT NULL,
    "isRepeat" BOOLEAN NOT NULL,
    PRIMARY KEY ("runSeq", "adjustmentSeq", "kind"),
    CONSTRAINT "AdjustmentLine_runSeq_fkey" FOREIGN KEY ("runSeq") REFERENCES "PayRun" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "AdjustmentLine_adjustmentSeq_fkey" FOREIGN KEY ("adjustmentSeq") REFERENCES "Adjustment" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE
);
CREATE UNIQUE INDEX "AdjustmentLine_liveSeq_kind_key" ON "AdjustmentLine"("liveSeq", "kind");
CREATE INDEX "AdjustmentLine_adjustmentSeq_idx" ON "AdjustmentLine"("adjustmentSeq");
