// Ordinary files whose text is not simply there to be taken.
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import sharp from "sharp";
import { expect, test } from "vitest";
import { sketchedPdf } from "../../../e2e/support/invoices";
import { tillPhoto } from "../../../e2e/support/till";
import { pictureOf } from "../pictures/picture";
import { readingOf } from "./reading";

const read = (bytes, type = "application/pdf") => readingOf({ bytes, type }, "2026-12-21");
const CAB = { merchant: "Alder Cabs", expenseDate: "2026-02-17", amount: "47.20" };

/** A PDF of one page, written by hand where no library would write it so. */
function rawPdf(content, font, ...more) {
  const objects = [
    "<</Type/Catalog/Pages 2 0 R>>",
    "<</Type/Pages/Kids[3 0 R]/Count 1>>",
    "<</Type/Page/Parent 2 0 R/MediaBox[0 0 300 200]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>",
    streamOf(content),
    font,
    ...more,
  ];
  return Buffer.from(
    `%PDF-1.4\n${objects.map((one, place) => `${place + 1} 0 obj\n${one}\nendobj\n`).join("")}trailer<</Root 1 0 R>>\n%%EOF`,
  );
}
const streamOf = (text) => `<</Length ${text.length}>>stream\n${text}\nendstream`;
const rowsOf = (rows) => `BT /F 12 Tf 20 170 Td 20 TL ${rows.map((row) => `${row} Tj T*`).join(" ")} ET`;

async function inkOf(bytes, type = "application/pdf") {
  const { data } = await pictureOf({ bytes, type }, 1, { width: 600, height: 600 });
  return data.filter((shade) => shade < 128).length / data.length;
}

test("form fields with no stored look, and annotations, are drawn and read", async () => {
  function form(fill) {
    const document = new PDFDocument({ size: [300, 200] }).font("Helvetica").initForm();
    for (const [row, text] of ["Alder Cabs", "Date", "Total"].entries())
      document.text(text, 20, 20 + 30 * row, { lineBreak: false });
    for (const [row, text] of ["Feb 17, 2026", "$47.20"].entries()) fill(document, text, 46 + 30 * row);
    document.end();
    return buffer(document);
  }
  const blank = await inkOf(await form(() => null));
  for (const fill of [
    (document, value, y) => document.formText(`field${y}`, 120, y, 120, 18, { value, fontSize: 12 }),
    (document, value, y) => document.textAnnotation(120, y, 120, 18, value),
  ]) {
    const filled = await form(fill);
    expect(await read(filled)).toMatchObject(CAB);
    expect(await inkOf(filled)).toBeGreaterThan(1.3 * blank);
  }
});

test("Chinese in a font that is only named is drawn, and its gross is the total", async () => {
  const hex = (text) => `<${Buffer.from(text, "utf16le").swap16().toString("hex")}>`;
  const descendant =
    "<</Type/Font/Subtype/CIDFontType0/BaseFont/STSong-Light/W[1 95 500]/CIDSystemInfo<</Registry(Adobe)/Ordering(GB1)/Supplement 2>>>>";
  const invoice = (rows) =>
    rawPdf(
      rowsOf(rows.map(hex)),
      `<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/UniGB-UCS2-H/DescendantFonts[${descendant}]>>`,
    );
  expect(await inkOf(invoice(["样品餐饮有限公司"]))).toBeGreaterThan(0.001);
  const rows = ["样品餐饮有限公司", "电子发票", "合计  ￥500.00  ￥30.00", "价税合计（小写）￥530.00"];
  expect(await read(invoice(rows))).toMatchObject({ amount: "530.00", currency: "CNY", details: { tax: "30.00" } });
});

test("a font that names its letters wrongly is read from the picture", async () => {
  const map =
    "begincmap 1 begincodespacerange <00> <ff> endcodespacerange 1 beginbfrange <21> <7a> <0024> endbfrange endcmap";
  const rows = ["(Alder Cabs)", "(Date: Feb 17, 2026)", "(Fare from the station)", "(Total $47.20)"];
  const bytes = rawPdf(rowsOf(rows), "<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 6 0 R>>", streamOf(map));
  expect(await read(bytes)).toMatchObject({ ...CAB, details: { source: "picture" } });
});

test("a total that is painted over is not taken from under the paint", async () => {
  const finish = (document) => document.rect(0, 94, 595, 30).fill("white");
  const bytes = await sketchedPdf("# Alder Cabs\nDate: Feb 17, 2026\nTotal | $47.20\nGrand total | $947.20", {
    finish,
  });
  expect(await read(bytes)).toMatchObject(CAB);
});

test.each([150, 480])(
  "a photo that a browser printed %i points wide is read, and the browser's lines are not",
  async (width) => {
    const photo = await tillPhoto();
    const sketch = "v 14\n~ 3/2/26, 9:14 AM | ~ Inbox - my lunch\nv 820\n~ https://mail.example.com/print | ~ 1/1";
    const bytes = await sketchedPdf(sketch, { finish: (document) => document.image(photo, 50, 60, { width }) });
    expect(await read(bytes)).toMatchObject({
      merchant: "Harbour Lane Cafe",
      expenseDate: "2026-02-27",
      amount: "18.45",
    });
  },
);

test("a long screenshot is read to its end, and its preview stays wide enough", async () => {
  const rows = [
    "# Alder Cabs",
    "Date: Feb 17, 2026",
    ...Array.from({ length: 236 }, () => "Toll | $0.20"),
    "Total | $47.20",
  ];
  const long = await sketchedPdf(`@ 10 190r\n${rows.join("\n")}`, { size: [200, 3450] });
  const { data, ...size } = await pictureOf({ bytes: long, type: "application/pdf" }, 1, {
    width: 1800,
    height: 5400,
    longest: 30_000,
  });
  expect(size.width).toBeGreaterThan(700);
  expect(
    await read(
      await sharp(data, { raw: { ...size, channels: 3 } })
        .png()
        .toBuffer(),
      "image/png",
    ),
  ).toMatchObject(CAB);
});

test("light text on nothing gets a dark ground, and dark text a white one", async () => {
  const text = sharp(await tillPhoto())
    .greyscale()
    .negate();
  const alpha = await text.png().toBuffer();
  const inked = (background) =>
    sharp({ create: { width: 900, height: 1200, channels: 3, background } })
      .joinChannel(alpha)
      .png()
      .toBuffer();
  const light = await inked("white");
  expect(await inkOf(light, "image/png")).toBeGreaterThan(0.9);
  expect(await inkOf(await inked("black"), "image/png")).toBeLessThan(0.1);
  expect((await read(light, "image/png")).amount).toBe("18.45");
});
