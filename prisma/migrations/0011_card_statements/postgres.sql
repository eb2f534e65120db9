-- Step: adding card statements
CREATE TABLE "Statement" (
    "seq" SERIAL NOT NULL PRIMARY KEY,
    "id" TEXT COLLATE "C" NOT NULL,
    "state" TEXT COLLATE "C" NOT NULL,
    "progress" INTEGER NOT NULL,
    "digest" TEXT COLLATE "C" NOT NULL,
    "layout" TEXT COLLATE "C" NOT NULL,
    "answers" TEXT COLLATE "C" NOT NULL,
    "summary" TEXT COLLATE "C" NOT NULL,
    "importedBy" TEXT COLLATE "C" NOT NULL,
    "importedAt" TIMESTAMP(3) NOT NULL
);
CREATE UNIQUE INDEX "Statement_id_key" ON "Statement"("id");
CREATE TABLE "CardLine" (
    "id" TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    "personKey" TEXT COLLATE "C",
    "card" TEXT COLLATE "C" NOT NULL,
    "date" TEXT COLLATE "C" NOT NULL,
    "postedOn" TEXT COLLATE "C" NOT NULL,
    "description" TEXT COLLATE "C" NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT COLLATE "C" NOT NULL,
    "originalAmount" BIGINT,
    "originalCurrency" TEXT COLLATE "C",
    "layout" TEXT COLLATE "C" NOT NULL,
    "reference" TEXT COLLATE "C" NOT NULL,
    "receiptSeq" INTEGER,
    "isLoose" BOOLEAN NOT NULL,
    "draftBefore" TEXT COLLATE "C",
    "refused" TEXT COLLATE "C" NOT NULL,
    "setAside" TEXT COLLATE "C",
    CONSTRAINT "CardLine_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE SET NULL ON UPDATE CASCADE
);
CREATE UNIQUE INDEX "CardLine_receiptSeq_key" ON "CardLine"("receiptSeq");
CREATE INDEX "CardLine_personKey_date_id_idx" ON "CardLine"("personKey", "date", "id");
CREATE INDEX "CardLine_date_id_idx" ON "CardLine"("date", "id");
CREATE TABLE "StatementLine" (
    "statementSeq" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "lineId" TEXT COLLATE "C" NOT NULL,
    PRIMARY KEY ("statementSeq", "position"),
    CONSTRAINT "StatementLine_statementSeq_fkey" FOREIGN KEY ("statementSeq") REFERENCES "Statement" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "StatementLine_lineId_fkey" FOREIGN KEY ("lineId") REFERENCES "CardLine" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "StatementLine_lineId_statementSeq_idx" ON "StatementLine"("lineId", "statementSeq");
CREATE TABLE "CardHolder" (
    "card" TEXT COLLATE "C" NOT NULL,
    "holder" TEXT COLLATE "C" NOT NULL,
    "personKey" TEXT COLLATE "C" NOT NULL,
    "isAssigned" BOOLEAN NOT NULL,
    "statementSeq" INTEGER,
    PRIMARY KEY ("card", "holder")
);

-- Step: indexing the flags
CREATE INDEX "Flag_kind_receiptSeq_idx" ON "Flag"("kind", "receiptSeq");
