-- Step: adding amounts and file names to what search looks through
UPDATE "ReceiptText" SET "folded" = "folded" || ' ' || COALESCE((
    SELECT string_agg(lower(f."originalFilename" COLLATE "default"), ' ') FROM "ExpenseFile" f WHERE f."receiptSeq" = "ReceiptText"."seq"
), '') || ' ' || (
    SELECT CASE
        WHEN r."amount" = 0 THEN ''
        WHEN r."currency" IN ('BIF', 'CLP', 'DJF', 'GNF', 'ISK', 'JPY', 'KMF', 'KRW', 'PYG', 'RWF', 'UGX', 'VND', 'VUV', 'XAF', 'XOF', 'XPF') THEN CAST(r."amount" AS TEXT)
        WHEN r."currency" IN ('BHD', 'IQD', 'JOD', 'KWD', 'LYD', 'OMR', 'TND') THEN (r."amount" / 1000) || '.' || substr(CAST(1000 + abs(r."amount") % 1000 AS TEXT), 2)
        ELSE (r."amount" / 100) || '.' || substr(CAST(100 + abs(r."amount") % 100 AS TEXT), 2)
    END FROM "Receipt" r WHERE r."seq" = "ReceiptText"."seq"
);
