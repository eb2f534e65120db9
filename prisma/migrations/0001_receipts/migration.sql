-- CreateTable
CREATE TABLE "Company" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "homeCurrency" TEXT NOT NULL,
    "allowSelfApproval" BOOLEAN NOT NULL,
    "categories" TEXT NOT NULL,
    "bankDetails" TEXT,
    "options" TEXT NOT NULL DEFAULT '{}',
    "installationId" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "secretCheck" TEXT NOT NULL,
    "historyEnd" TEXT NOT NULL,
    "digestDay" TEXT NOT NULL DEFAULT ''
);

-- CreateTable
CREATE TABLE "Person" (
    "key" TEXT NOT NULL PRIMARY KEY,
    "employeeId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT,
    "role" TEXT NOT NULL,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "passwordHash" TEXT,
    "bankDetails" TEXT,
    "bankChangedAt" DATETIME,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "personKey" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "Session_personKey_fkey" FOREIGN KEY ("personKey") REFERENCES "Person" ("key") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "hash" TEXT NOT NULL,
    "prefix" TEXT NOT NULL,
    "label" TEXT NOT NULL,
    "personKey" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" DATETIME,
    CONSTRAINT "ApiKey_personKey_fkey" FOREIGN KEY ("personKey") REFERENCES "Person" ("key") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "OneTimeLink" (
    "hash" TEXT NOT NULL PRIMARY KEY,
    "personKey" TEXT,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "OneTimeLink_personKey_fkey" FOREIGN KEY ("personKey") REFERENCES "Person" ("key") ON DELETE SET NULL ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "SignInAttempt" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "email" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "at" DATETIME NOT NULL
);

-- CreateTable
CREATE TABLE "Receipt" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "ownerKey" TEXT NOT NULL,
    "uploaderKey" TEXT NOT NULL,
    "merchant" TEXT NOT NULL,
    "merchantKey" TEXT NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,
    "expenseDate" TEXT NOT NULL,
    "expenseMonth" TEXT NOT NULL,
    "category" TEXT NOT NULL,
    "description" TEXT NOT NULL,
    "typedFields" TEXT NOT NULL DEFAULT '',
    "readFields" TEXT NOT NULL DEFAULT '',
    "status" TEXT NOT NULL,
    "notes" TEXT,
    "version" INTEGER NOT NULL DEFAULT 1,
    "originalFilename" TEXT NOT NULL,
    "storedPath" TEXT NOT NULL,
    "contentType" TEXT NOT NULL,
    "fileSize" INTEGER NOT NULL,
    "checksum" TEXT NOT NULL,
    "idempotencyKey" TEXT,
    "requestHash" TEXT,
    "createdAt" DATETIME NOT NULL,
    "submittedAt" DATETIME,
    "payRunId" TEXT,
    CONSTRAINT "Receipt_ownerKey_fkey" FOREIGN KEY ("ownerKey") REFERENCES "Person" ("key") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "ReceiptText" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "folded" TEXT NOT NULL,
    CONSTRAINT "ReceiptText_seq_fkey" FOREIGN KEY ("seq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Reading" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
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
    CONSTRAINT "Reading_seq_fkey" FOREIGN KEY ("seq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Fingerprint" (
    "key" TEXT NOT NULL,
    "seq" INTEGER NOT NULL,

    PRIMARY KEY ("key", "seq"),
    CONSTRAINT "Fingerprint_seq_fkey" FOREIGN KEY ("seq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Flag" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "receiptSeq" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "message" TEXT NOT NULL,
    "otherSeq" INTEGER,
    CONSTRAINT "Flag_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Flag_otherSeq_fkey" FOREIGN KEY ("otherSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "DayRates" (
    "date" TEXT NOT NULL,
    "base" TEXT NOT NULL,
    "quotes" TEXT NOT NULL,

    PRIMARY KEY ("date", "base")
);

-- CreateTable
CREATE TABLE "PayRun" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "id" TEXT NOT NULL,
    "month" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "total" BIGINT NOT NULL,
    "receiptCount" INTEGER NOT NULL,
    "payer" TEXT NOT NULL,
    "held" TEXT NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "paidAt" DATETIME
);

-- CreateTable
CREATE TABLE "Payee" (
    "runSeq" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "personKey" TEXT NOT NULL,
    "employeeId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "bankDetails" TEXT,
    "bankChangedAt" DATETIME,
    "total" BIGINT NOT NULL,

    PRIMARY KEY ("runSeq", "number"),
    CONSTRAINT "Payee_runSeq_fkey" FOREIGN KEY ("runSeq") REFERENCES "PayRun" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "PayLine" (
    "runSeq" INTEGER NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "liveSeq" INTEGER,
    "receiptId" TEXT NOT NULL,
    "payeeNumber" INTEGER NOT NULL,
    "amount" BIGINT NOT NULL,
    "rate" TEXT NOT NULL,
    "rateDate" TEXT NOT NULL,

    PRIMARY KEY ("runSeq", "receiptSeq"),
    CONSTRAINT "PayLine_runSeq_fkey" FOREIGN KEY ("runSeq") REFERENCES "PayRun" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "PayLine_liveSeq_fkey" FOREIGN KEY ("liveSeq") REFERENCES "Receipt" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE
);

-- CreateTable
CREATE TABLE "Job" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "kind" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "payload" TEXT,
    "priority" INTEGER NOT NULL,
    "runAt" DATETIME NOT NULL,
    "starts" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT,
    "hasFailed" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP
);

-- CreateTable
CREATE TABLE "HistoryEntry" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "subject" TEXT NOT NULL,
    "subjectId" TEXT NOT NULL,
    "at" DATETIME NOT NULL,
    "actor" TEXT NOT NULL,
    "actorName" TEXT NOT NULL,
    "action" TEXT NOT NULL,
    "changes" TEXT NOT NULL,
    "link" TEXT NOT NULL,
    "hash" TEXT NOT NULL
);

-- CreateIndex
CREATE UNIQUE INDEX "Person_email_key" ON "Person"("email");

-- CreateIndex
CREATE INDEX "Session_personKey_idx" ON "Session"("personKey");

-- CreateIndex
CREATE INDEX "Session_expiresAt_idx" ON "Session"("expiresAt");

-- CreateIndex
CREATE UNIQUE INDEX "ApiKey_hash_key" ON "ApiKey"("hash");

-- CreateIndex
CREATE INDEX "OneTimeLink_personKey_idx" ON "OneTimeLink"("personKey");

-- CreateIndex
CREATE INDEX "SignInAttempt_email_at_idx" ON "SignInAttempt"("email", "at");

-- CreateIndex
CREATE INDEX "SignInAttempt_address_at_idx" ON "SignInAttempt"("address", "at");

-- CreateIndex
CREATE INDEX "SignInAttempt_at_idx" ON "SignInAttempt"("at");

-- CreateIndex
CREATE UNIQUE INDEX "Receipt_id_key" ON "Receipt"("id");

-- CreateIndex
CREATE INDEX "Receipt_status_seq_idx" ON "Receipt"("status", "seq");

-- CreateIndex
CREATE INDEX "Receipt_status_expenseDate_seq_idx" ON "Receipt"("status", "expenseDate", "seq");

-- CreateIndex
CREATE INDEX "Receipt_status_amount_seq_idx" ON "Receipt"("status", "amount", "seq");

-- CreateIndex
CREATE INDEX "Receipt_payRunId_status_expenseDate_idx" ON "Receipt"("payRunId", "status", "expenseDate");

-- CreateIndex
CREATE INDEX "Receipt_ownerKey_seq_idx" ON "Receipt"("ownerKey", "seq");

-- CreateIndex
CREATE INDEX "Receipt_expenseMonth_seq_idx" ON "Receipt"("expenseMonth", "seq");

-- CreateIndex
CREATE INDEX "Receipt_expenseDate_seq_idx" ON "Receipt"("expenseDate", "seq");

-- CreateIndex
CREATE INDEX "Receipt_amount_seq_idx" ON "Receipt"("amount", "seq");

-- CreateIndex
CREATE INDEX "Receipt_checksum_idx" ON "Receipt"("checksum");

-- CreateIndex
CREATE INDEX "Receipt_expenseMonth_amount_seq_idx" ON "Receipt"("expenseMonth", "amount", "seq");

-- CreateIndex
CREATE INDEX "Receipt_merchantKey_seq_idx" ON "Receipt"("merchantKey", "seq");

-- CreateIndex
CREATE INDEX "Receipt_report_idx" ON "Receipt"("expenseMonth", "ownerKey", "currency", "status", "category", "amount", "uploaderKey");

-- CreateIndex
CREATE UNIQUE INDEX "Receipt_uploaderKey_idempotencyKey_key" ON "Receipt"("uploaderKey", "idempotencyKey");

-- CreateIndex
CREATE INDEX "Reading_merchantKey_seq_idx" ON "Reading"("merchantKey", "seq");

-- CreateIndex
CREATE INDEX "Fingerprint_seq_idx" ON "Fingerprint"("seq");

-- CreateIndex
CREATE INDEX "Flag_receiptSeq_idx" ON "Flag"("receiptSeq");

-- CreateIndex
CREATE INDEX "Flag_otherSeq_idx" ON "Flag"("otherSeq");

-- CreateIndex
CREATE UNIQUE INDEX "PayRun_id_key" ON "PayRun"("id");

-- CreateIndex
CREATE UNIQUE INDEX "PayLine_liveSeq_key" ON "PayLine"("liveSeq");

-- CreateIndex
CREATE INDEX "PayLine_runSeq_payeeNumber_idx" ON "PayLine"("runSeq", "payeeNumber");

-- CreateIndex
CREATE INDEX "PayLine_receiptSeq_idx" ON "PayLine"("receiptSeq");

-- CreateIndex
CREATE INDEX "Job_hasFailed_kind_priority_runAt_idx" ON "Job"("hasFailed", "kind", "priority", "runAt");

-- CreateIndex
CREATE INDEX "HistoryEntry_subjectId_seq_idx" ON "HistoryEntry"("subjectId", "seq");

-- CreateIndex
CREATE INDEX "HistoryEntry_subject_seq_idx" ON "HistoryEntry"("subject", "seq");

-- CreateIndex
CREATE INDEX "HistoryEntry_actor_seq_idx" ON "HistoryEntry"("actor", "seq");

-- CreateIndex
CREATE INDEX "HistoryEntry_at_idx" ON "HistoryEntry"("at");
-- Prisma's schema cannot describe a full-text index.
CREATE VIRTUAL TABLE "ReceiptSearch" USING fts5(
    "folded", content = 'ReceiptText', content_rowid = 'seq',
    tokenize = 'trigram case_sensitive 1', detail = none, columnsize = 0
);

CREATE TRIGGER "ReceiptText_insert" AFTER INSERT ON "ReceiptText" BEGIN
    INSERT INTO "ReceiptSearch" (rowid, "folded") VALUES (new."seq", new."folded");
END;

CREATE TRIGGER "ReceiptText_delete" AFTER DELETE ON "ReceiptText" BEGIN
    INSERT INTO "ReceiptSearch" ("ReceiptSearch", rowid, "folded") VALUES ('delete', old."seq", old."folded");
END;

CREATE TRIGGER "ReceiptText_update" AFTER UPDATE ON "ReceiptText" BEGIN
    INSERT INTO "ReceiptSearch" ("ReceiptSearch", rowid, "folded") VALUES ('delete', old."seq", old."folded");
    INSERT INTO "ReceiptSearch" (rowid, "folded") VALUES (new."seq", new."folded");
END;
