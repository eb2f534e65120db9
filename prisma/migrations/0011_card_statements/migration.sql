-- Step: adding card statements
CREATE TABLE "Statement" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "progress" INTEGER NOT NULL,
    "digest" TEXT NOT NULL,
    "layout" TEXT NOT NULL,
    "answers" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "importedBy" TEXT NOT NULL,
    "importedAt" DATETIME NOT NULL
);
CREATE UNIQUE INDEX "Statement_id_key" ON "Statement"("id");
CREATE TABLE "CardLine" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "personKey" TEXT,
    "card" TEXT NOT NULL,
    "date" TEXT NOT NULL,
    "postedOn" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "originalAmount" BIGINT,
    "originalCurrency" TEXT,
    "layout" TEXT NOT NULL,
    "reference" TEXT NOT NULL,
    "receiptSeq" INTEGER,
    "isLoose" BOOLEAN NOT NULL,
    "draftBefore" TEXT,
    "refused" TEXT NOT NULL,
    "setAside" TEXT,
    CONSTRAINT "CardLine_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE SET NULL ON UPDATE CASCADE
);
CREATE UNIQUE INDEX "CardLine_receiptSeq_key" ON "CardLine"("receiptSeq");
CREATE INDEX "CardLine_personKey_date_id_idx" ON "CardLine"("personKey", "date", "id");
CREATE INDEX "CardLine_date_id_idx" ON "CardLine"("date", "id");
CREATE TABLE "StatementLine" (
    "statementSeq" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "lineId" TEXT NOT NULL,
    PRIMARY KEY ("statementSeq", "position"),
    CONSTRAINT "StatementLine_statementSeq_fkey" FOREIGN KEY ("statementSeq") REFERENCES "Statement" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "StatementLine_lineId_fkey" FOREIGN KEY ("lineId") REFERENCES "CardLine" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "StatementLine_lineId_statementSeq_idx" ON "StatementLine"("lineId", "statementSeq");
CREATE TABLE "CardHolder" (
    "card" TEXT NOT NULL,
    "holder" TEXT NOT NULL,
    "personKey" TEXT NOT NULL,
    "isAssigned" BOOLEAN NOT NULL,
    "statementSeq" INTEGER,
    PRIMARY KEY ("card", "holder")
);

-- Step: indexing the flags
CREATE INDEX "Flag_kind_receiptSeq_idx" ON "Flag"("kind", "receiptSeq");
