-- Text is compared byte by byte, as in SQLite, whatever the locale of the database.

-- CreateEnum
CREATE TYPE "Role" AS ENUM ('employee', 'finance', 'admin');

-- CreateEnum
CREATE TYPE "Status" AS ENUM ('draft', 'pending_review', 'approved', 'rejected');

-- CreateEnum
CREATE TYPE "RunStatus" AS ENUM ('open', 'paid', 'cancelled');

-- CreateTable
CREATE TABLE "Company" (
    "id" INTEGER NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "homeCurrency" TEXT COLLATE "C" NOT NULL,
    "allowSelfApproval" BOOLEAN NOT NULL,
    "categories" TEXT COLLATE "C" NOT NULL,
    "bankDetails" TEXT COLLATE "C",
    "options" TEXT COLLATE "C" NOT NULL DEFAULT '{}',
    "installationId" TEXT COLLATE "C" NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "secretCheck" TEXT COLLATE "C" NOT NULL,
    "historyEnd" TEXT COLLATE "C" NOT NULL,
    "digestDay" TEXT COLLATE "C" NOT NULL DEFAULT '',

    CONSTRAINT "Company_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Person" (
    "key" TEXT COLLATE "C" NOT NULL,
    "employeeId" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "email" TEXT COLLATE "C",
    "role" "Role" NOT NULL,
    "active" BOOLEAN NOT NULL DEFAULT true,
    "passwordHash" TEXT COLLATE "C",
    "bankDetails" TEXT COLLATE "C",
    "bankChangedAt" TIMESTAMP(3),
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Person_pkey" PRIMARY KEY ("key")
);

-- CreateTable
CREATE TABLE "Session" (
    "id" TEXT COLLATE "C" NOT NULL,
    "personKey" TEXT COLLATE "C" NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ApiKey" (
    "id" TEXT COLLATE "C" NOT NULL,
    "hash" TEXT COLLATE "C" NOT NULL,
    "prefix" TEXT COLLATE "C" NOT NULL,
    "label" TEXT COLLATE "C" NOT NULL,
    "personKey" TEXT COLLATE "C" NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "revokedAt" TIMESTAMP(3),

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "OneTimeLink" (
    "hash" TEXT COLLATE "C" NOT NULL,
    "personKey" TEXT COLLATE "C",
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "OneTimeLink_pkey" PRIMARY KEY ("hash")
);

-- CreateTable
CREATE TABLE "SignInAttempt" (
    "id" SERIAL NOT NULL,
    "email" TEXT COLLATE "C" NOT NULL,
    "address" TEXT COLLATE "C" NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "SignInAttempt_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Receipt" (
    "seq" SERIAL NOT NULL,
    "id" TEXT COLLATE "C" NOT NULL,
    "ownerKey" TEXT COLLATE "C" NOT NULL,
    "uploaderKey" TEXT COLLATE "C" NOT NULL,
    "merchant" TEXT COLLATE "C" NOT NULL,
    "merchantKey" TEXT COLLATE "C" NOT NULL,
    "amount" BIGINT NOT NULL,
    "currency" TEXT COLLATE "C" NOT NULL,
    "expenseDate" TEXT COLLATE "C" NOT NULL,
    "expenseMonth" TEXT COLLATE "C" NOT NULL,
    "category" TEXT COLLATE "C" NOT NULL,
    "description" TEXT COLLATE "C" NOT NULL,
    "typedFields" TEXT COLLATE "C" NOT NULL DEFAULT '',
    "readFields" TEXT COLLATE "C" NOT NULL DEFAULT '',
    "status" "Status" NOT NULL,
    "notes" TEXT COLLATE "C",
    "version" INTEGER NOT NULL DEFAULT 1,
    "originalFilename" TEXT COLLATE "C" NOT NULL,
    "storedPath" TEXT COLLATE "C" NOT NULL,
    "contentType" TEXT COLLATE "C" NOT NULL,
    "fileSize" INTEGER NOT NULL,
    "checksum" TEXT COLLATE "C" NOT NULL,
    "idempotencyKey" TEXT COLLATE "C",
    "requestHash" TEXT COLLATE "C",
    "createdAt" TIMESTAMP(3) NOT NULL,
    "submittedAt" TIMESTAMP(3),
    "payRunId" TEXT COLLATE "C",

    CONSTRAINT "Receipt_pkey" PRIMARY KEY ("seq")
);

-- CreateTable
CREATE TABLE "ReceiptText" (
    "seq" INTEGER NOT NULL,
    "folded" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "ReceiptText_pkey" PRIMARY KEY ("seq")
);

-- CreateTable
CREATE TABLE "Reading" (
    "seq" INTEGER NOT NULL,
    "problem" TEXT COLLATE "C",
    "merchant" TEXT COLLATE "C",
    "merchantKey" TEXT COLLATE "C",
    "expenseDate" TEXT COLLATE "C",
    "amount" TEXT COLLATE "C",
    "currency" TEXT COLLATE "C",
    "isTotalCertain" BOOLEAN NOT NULL DEFAULT false,
    "totalRegion" TEXT COLLATE "C",
    "text" TEXT COLLATE "C" NOT NULL DEFAULT '',
    "pictureHash" TEXT COLLATE "C",

    CONSTRAINT "Reading_pkey" PRIMARY KEY ("seq")
);

-- CreateTable
CREATE TABLE "Fingerprint" (
    "key" TEXT COLLATE "C" NOT NULL,
    "seq" INTEGER NOT NULL,

    CONSTRAINT "Fingerprint_pkey" PRIMARY KEY ("key","seq")
);

-- CreateTable
CREATE TABLE "Flag" (
    "id" SERIAL NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "message" TEXT COLLATE "C" NOT NULL,
    "otherSeq" INTEGER,

    CONSTRAINT "Flag_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "DayRates" (
    "date" TEXT COLLATE "C" NOT NULL,
    "base" TEXT COLLATE "C" NOT NULL,
    "quotes" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "DayRates_pkey" PRIMARY KEY ("date","base")
);

-- CreateTable
CREATE TABLE "PayRun" (
    "seq" SERIAL NOT NULL,
    "id" TEXT COLLATE "C" NOT NULL,
    "month" TEXT COLLATE "C" NOT NULL,
    "status" "RunStatus" NOT NULL,
    "currency" TEXT COLLATE "C" NOT NULL,
    "total" BIGINT NOT NULL,
    "receiptCount" INTEGER NOT NULL,
    "payer" TEXT COLLATE "C" NOT NULL,
    "held" TEXT COLLATE "C" NOT NULL,
    "createdAt" TIMESTAMP(3) NOT NULL,
    "paidAt" TIMESTAMP(3),

    CONSTRAINT "PayRun_pkey" PRIMARY KEY ("seq")
);

-- CreateTable
CREATE TABLE "Payee" (
    "runSeq" INTEGER NOT NULL,
    "number" INTEGER NOT NULL,
    "personKey" TEXT COLLATE "C" NOT NULL,
    "employeeId" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "bankDetails" TEXT COLLATE "C",
    "bankChangedAt" TIMESTAMP(3),
    "total" BIGINT NOT NULL,

    CONSTRAINT "Payee_pkey" PRIMARY KEY ("runSeq","number")
);

-- CreateTable
CREATE TABLE "PayLine" (
    "runSeq" INTEGER NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "liveSeq" INTEGER,
    "receiptId" TEXT COLLATE "C" NOT NULL,
    "payeeNumber" INTEGER NOT NULL,
    "amount" BIGINT NOT NULL,
    "rate" TEXT COLLATE "C" NOT NULL,
    "rateDate" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "PayLine_pkey" PRIMARY KEY ("runSeq","receiptSeq")
);

-- CreateTable
CREATE TABLE "Job" (
    "id" SERIAL NOT NULL,
    "kind" TEXT COLLATE "C" NOT NULL,
    "subject" TEXT COLLATE "C" NOT NULL,
    "payload" TEXT COLLATE "C",
    "priority" INTEGER NOT NULL,
    "runAt" TIMESTAMP(3) NOT NULL,
    "starts" INTEGER NOT NULL DEFAULT 0,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "error" TEXT COLLATE "C",
    "hasFailed" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMP(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Job_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "HistoryEntry" (
    "seq" SERIAL NOT NULL,
    "subject" TEXT COLLATE "C" NOT NULL,
    "subjectId" TEXT COLLATE "C" NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "actor" TEXT COLLATE "C" NOT NULL,
    "actorName" TEXT COLLATE "C" NOT NULL,
    "action" TEXT COLLATE "C" NOT NULL,
    "changes" TEXT COLLATE "C" NOT NULL,
    "link" TEXT COLLATE "C" NOT NULL,
    "hash" TEXT COLLATE "C" NOT NULL,

    CONSTRAINT "HistoryEntry_pkey" PRIMARY KEY ("seq")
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

-- AddForeignKey
ALTER TABLE "Session" ADD CONSTRAINT "Session_personKey_fkey" FOREIGN KEY ("personKey") REFERENCES "Person"("key") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_personKey_fkey" FOREIGN KEY ("personKey") REFERENCES "Person"("key") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "OneTimeLink" ADD CONSTRAINT "OneTimeLink_personKey_fkey" FOREIGN KEY ("personKey") REFERENCES "Person"("key") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Receipt" ADD CONSTRAINT "Receipt_ownerKey_fkey" FOREIGN KEY ("ownerKey") REFERENCES "Person"("key") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ReceiptText" ADD CONSTRAINT "ReceiptText_seq_fkey" FOREIGN KEY ("seq") REFERENCES "Receipt"("seq") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Reading" ADD CONSTRAINT "Reading_seq_fkey" FOREIGN KEY ("seq") REFERENCES "Receipt"("seq") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Fingerprint" ADD CONSTRAINT "Fingerprint_seq_fkey" FOREIGN KEY ("seq") REFERENCES "Receipt"("seq") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Flag" ADD CONSTRAINT "Flag_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt"("seq") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Flag" ADD CONSTRAINT "Flag_otherSeq_fkey" FOREIGN KEY ("otherSeq") REFERENCES "Receipt"("seq") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Payee" ADD CONSTRAINT "Payee_runSeq_fkey" FOREIGN KEY ("runSeq") REFERENCES "PayRun"("seq") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PayLine" ADD CONSTRAINT "PayLine_runSeq_fkey" FOREIGN KEY ("runSeq") REFERENCES "PayRun"("seq") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PayLine" ADD CONSTRAINT "PayLine_liveSeq_fkey" FOREIGN KEY ("liveSeq") REFERENCES "Receipt"("seq") ON DELETE RESTRICT ON UPDATE CASCADE;
-- Prisma's schema cannot describe an extension.
CREATE EXTENSION IF NOT EXISTS pg_trgm;

CREATE INDEX "ReceiptSearch" ON "ReceiptText" USING gin ("folded" gin_trgm_ops);
