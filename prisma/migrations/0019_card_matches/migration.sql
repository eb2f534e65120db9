-- Step: giving card matches a table of their own
CREATE TABLE "CardMatch" (
    "lineId" TEXT NOT NULL,
    "receiptSeq" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "isLoose" BOOLEAN NOT NULL,
    "draftBefore" TEXT,
    PRIMARY KEY ("lineId", "receiptSeq"),
    CONSTRAINT "CardMatch_lineId_fkey" FOREIGN KEY ("lineId") REFERENCES "CardLine" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CardMatch_receiptSeq_fkey" FOREIGN KEY ("receiptSeq") REFERENCES "Receipt" ("seq") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO "CardMatch" SELECT "id", "receiptSeq", 0, "isLoose", "draftBefore" FROM "CardLine" WHERE "receiptSeq" IS NOT NULL;
CREATE INDEX "CardMatch_receiptSeq_idx" ON "CardMatch"("receiptSeq");
CREATE TABLE "new_CardLine" (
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
    "refused" TEXT NOT NULL,
    "setAside" TEXT,
    "gap" BIGINT NOT NULL DEFAULT 0
);
INSERT INTO "new_CardLine"
SELECT "id", "personKey", "card", "date", "postedOn", "description", "amount", "currency", "originalAmount", "originalCurrency", "layout", "reference", "refused", "setAside", 0
FROM "CardLine";
DROP TABLE "CardLine";
ALTER TABLE "new_CardLine" RENAME TO "CardLine";
CREATE INDEX "CardLine_personKey_date_id_idx" ON "CardLine"("personKey", "date", "id");
CREATE INDEX "CardLine_date_id_idx" ON "CardLine"("date", "id");

-- Step: finding the card lines that their expenses do not add up to
UPDATE "CardLine" SET "gap" = "CardLine"."amount" - CASE WHEN r."currency" = "CardLine"."currency" THEN r."amount" ELSE r."charged" END
FROM "CardMatch" m, "Receipt" r, "Company" c
WHERE m."lineId" = "CardLine"."id" AND r."seq" = m."receiptSeq" AND r."status" <> 'rejected'
    AND (r."currency" = "CardLine"."currency" OR (r."charged" IS NOT NULL AND c."homeCurrency" = "CardLine"."currency"));

-- Step: indexing card lines by amount
CREATE INDEX "CardLine_amount_idx" ON "CardLine"((COALESCE("originalAmount", "amount")), "date");
CREATE INDEX "Flag_colleague_idx" ON "Flag"("receiptSeq") WHERE "code" = 'colleague_card';
