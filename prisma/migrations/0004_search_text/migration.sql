-- Step: adding amounts and file names to what search looks through
-- The index is made anew afterwards, which is far quicker than changing it for each row.
DROP TRIGGER "ReceiptText_update";
UPDATE "ReceiptText" SET "folded" = "folded" || ' ' || COALESCE((
    SELECT group_concat(lower(f."originalFilename"), ' ') FROM "ExpenseFile" f WHERE f."receiptSeq" = "ReceiptText"."seq"
), '') || ' ' || (
    SELECT CASE
        WHEN r."amount" = 0 THEN ''
        WHEN r."currency" IN ('BIF', 'CLP', 'DJF', 'GNF', 'ISK', 'JPY', 'KMF', 'KRW', 'PYG', 'RWF', 'UGX', 'VND', 'VUV', 'XAF', 'XOF', 'XPF') THEN CAST(r."amount" AS TEXT)
        WHEN r."currency" IN ('BHD', 'IQD', 'JOD', 'KWD', 'LYD', 'OMR', 'TND') THEN (r."amount" / 1000) || '.' || substr(CAST(1000 + abs(r."amount") % 1000 AS TEXT), 2)
        ELSE (r."amount" / 100) || '.' || substr(CAST(100 + abs(r."amount") % 100 AS TEXT), 2)
    END FROM "Receipt" r WHERE r."seq" = "ReceiptText"."seq"
);

CREATE TRIGGER "ReceiptText_update" AFTER UPDATE ON "ReceiptText" BEGIN
    INSERT INTO "ReceiptSearch" ("ReceiptSearch", rowid, "folded") VALUES ('delete', old."seq", old."folded");
    INSERT INTO "ReceiptSearch" (rowid, "folded") VALUES (new."seq", new."folded");
END;

-- Step: indexing the text
INSERT INTO "ReceiptSearch" ("ReceiptSearch") VALUES ('rebuild');
