-- Step: adding refunds, tax, projects and lines
CREATE TYPE "PaidBy" AS ENUM ('employee', 'company');
ALTER TABLE "Receipt" ADD COLUMN "isRefund" BOOLEAN NOT NULL DEFAULT false;
ALTER TABLE "Receipt" ADD COLUMN "tax" BIGINT;
ALTER TABLE "Receipt" ADD COLUMN "charged" BIGINT;
ALTER TABLE "Receipt" ADD COLUMN "project" TEXT COLLATE "C" NOT NULL DEFAULT '';
ALTER TABLE "Receipt" ADD COLUMN "trip" TEXT COLLATE "C" NOT NULL DEFAULT '';
ALTER TABLE "Receipt" ADD COLUMN "paidBy" "PaidBy" NOT NULL DEFAULT 'employee';
ALTER TABLE "Receipt" ADD COLUMN "isSplit" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "ExpenseLine" (
    "receiptSeq" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "amount" BIGINT NOT NULL,
    "category" TEXT COLLATE "C",
    "project" TEXT COLLATE "C",
    "tax" BIGINT,
    "personal" BOOLEAN NOT NULL,

    PRIMARY KEY ("receiptSeq", "position"),
    CONSTRAINT "ExpenseLine_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);

-- Step: adding bookings for what the company paid
CREATE TABLE "Booking" (
    "runSeq" INTEGER NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "liveSeq" INTEGER,
    "receiptId" TEXT COLLATE "C" NOT NULL,
    "employeeId" TEXT COLLATE "C" NOT NULL,
    "name" TEXT COLLATE "C" NOT NULL,
    "amount" BIGINT NOT NULL,
    "personal" BIGINT NOT NULL,
    "rate" TEXT COLLATE "C" NOT NULL,
    "rateDate" TEXT COLLATE "C" NOT NULL,

    PRIMARY KEY ("runSeq", "receiptSeq"),
    CONSTRAINT "Booking_runSeq_fkey" FOREIGN KEY ("runSeq") REFERENCES "PayRun" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Booking_liveSeq_fkey" FOREIGN KEY ("liveSeq") REFERENCES "Receipt" ("seq") ON DELETE RESTRICT ON UPDATE CASCADE
);
CREATE UNIQUE INDEX "Booking_liveSeq_key" ON "Booking"("liveSeq");
CREATE INDEX "Booking_receiptSeq_idx" ON "Booking"("receiptSeq");
CREATE INDEX "Booking_personal_idx" ON "Booking"("personal");

-- Step: adding mileage and per diem
CREATE TYPE "Kind" AS ENUM ('receipt', 'mileage', 'per_diem');
ALTER TABLE "Receipt" ADD COLUMN "kind" "Kind" NOT NULL DEFAULT 'receipt';
ALTER TABLE "Receipt" ADD COLUMN "allowance" TEXT COLLATE "C";
