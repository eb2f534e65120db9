-- Step: giving card matches a table of their own
CREATE TABLE "CardMatch" (
    "lineId" TEXT COLLATE "C" NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "isLoose" BOOLEAN NOT NULL,
    "draftBefore" TEXT COLLATE "C",
    PRIMARY KEY ("lineId", "receiptSeq"),
    CONSTRAINT "CardMatch_lineId_fkey" FOREIGN KEY ("lineId") REFERENCES "CardLine" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CardMatch_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "CardMatch" SELECT "id", "receiptSeq", 0, "isLoose", "draftBefore" FROM "CardLine" WHERE "receiptSeq" IS NOT NULL;
CREATE INDEX "CardMatch_receiptSeq_idx" ON "CardMatch"("receiptSeq");
ALTER TABLE "CardLine" DROP COLUMN "receiptSeq", DROP COLUMN "isLoose", DROP COLUMN "draftBefore", ADD COLUMN "gap" BIGINT NOT NULL DEFAULT 0;

-- Step: finding the card lines that their expenses do not add up to
UPDATE "CardLine" SET "gap" = "CardLine"."amount" - CASE WHEN r."currency" = "CardLine"."currency" THEN r."amount" ELSE r."charged" END
FROM "CardMatch" m, "Receipt" r, "Company" c
WHERE m."lineId" = "CardLine"."id" AND r."seq" = m."receiptSeq" AND r."status" <> 'rejected'
    AND (r."currency" = "CardLine"."currency" OR (r."charged" IS NOT NULL AND c."homeCurrency" = "CardLine"."currency"));

-- Step: indexing card lines by amount
CREATE INDEX "CardLine_amount_idx" ON "CardLine"((COALESCE("originalAmount", "amount")), "date");
CREATE INDEX "Flag_colleague_idx" ON "Flag"("receiptSeq") WHERE "code" = 'colleague_card';
