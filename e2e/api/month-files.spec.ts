import { parse } from "csv-parse/sync";
import ExcelJS from "exceljs";
import { unzipSync } from "fflate";
import { Pdf } from "@/infra/pictures/pdf";
import { textLayerOf } from "@/infra/reading/text-layer";
import { marked, pdf, sha256 } from "../support/files";
import { expect, test } from "../support/test";

const NAMES = ["Łukasz Øster", "Ольга", "東京食堂", "김밥천국", "ตลาด"];

async function monthOf(app) {
  const person = await app.person("employee", NAMES.join(" "));
  const receipts = [
    await person.receipt({ merchant: "=1+1 <b> _x0041_", amount: "1234.56" }, { bytes: await pdf([["One"], ["Two"]]) }),
    await person.receipt(
      { merchant: "../../etc", amount: "1500", currency: "JPY" },
      { bytes: await marked().png().toBuffer(), name: "a.png" },
    ),
    await person.receipt({ amount: "0.44" }, { bytes: await pdf([["Locked"]], { userPassword: "x" }) }),
  ];
  return {
    receipts,
    download: async (format) => (await person.get(`/reports/monthly?month=2026-02&format=${format}`)).bytes,
  };
}

test("the workbook has real numbers and dates, and text stays text", async ({ app }) => {
  const workbook = await new ExcelJS.Workbook().xlsx.load(await (await monthOf(app)).download("xlsx"));
  const [lines, totals] = workbook.worksheets.map((sheet) =>
    sheet
      .getSheetValues()
      .slice(2)
      .map((row) => row.slice(1)),
  );
  expect(lines.map((row) => row.slice(3, 8))).toEqual([
    [new Date("2026-02-27"), "=1+1 <b> _x005F_x0041_", "other", 1234.56, "USD"],
    [new Date("2026-02-27"), "../../etc", "other", 1500, "JPY"],
    [new Date("2026-02-27"), "Harbour Lane Cafe", "other", 0.44, "USD"],
  ]);
  expect(totals.map((row) => row.slice(2))).toEqual([
    ["JPY", "pending_review", 1, 1500],
    ["USD", "pending_review", 2, 1235],
  ]);
});

test("the archive has each original, an index and checksums", async ({ app }) => {
  const { receipts, download } = await monthOf(app);
  const files = unzipSync(await download("zip"));
  const index = parse(Buffer.from(files["index.csv"]), { columns: true, bom: true });
  expect(index.map(({ id, file }) => [id, sha256(files[file])])).toEqual(
    receipts.map(({ id, checksum_sha256 }) => [id, checksum_sha256]),
  );
  expect(Buffer.from(files.SHA256SUMS).toString()).toBe(
    index.map(({ file }) => `${sha256(files[file])}  ${file}\n`).join(""),
  );
  for (const { file } of index) expect(file).toMatch(/^receipts\/[\w-]+\.(pdf|png)$/);
});

test("the PDF has the totals and every page's picture, and goes on past a locked file", async ({ app }) => {
  const pages = await Pdf.open(await (await monthOf(app)).download("pdf"), (document) =>
    Array.from({ length: document.pages }, (_, index) => textLayerOf(document, index + 1)),
  );
  const texts = pages.map(({ fragments }) => fragments.map(({ text }) => text).join(" "));
  expect(pages.map(({ pictures }) => pictures > 0.2)).toEqual([false, true, true, true, false]);
  expect(texts[0]).toMatch(/All in JPY In review 1 1,500 JPY All in USD In review 2 1,235.00 USD/);
  for (const name of NAMES) expect(texts[1]).toContain(name);
  expect(texts[4]).toContain("This PDF needs a password.");
});
