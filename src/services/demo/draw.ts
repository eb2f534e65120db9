import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { formatDay } from "@/domain/dates/calendar";
import type { FileType } from "@/domain/files/file-types";
import { formatAmount } from "@/domain/money/money";
import { Pdf } from "@/infra/pictures/pdf";
import type { SampleReceipt } from "./sample-receipts";

const WIDTH = 240;
const MARGIN = 20;
const LINE = 14;

/** Uses the standard PDF fonts, which PDFium bundles, so the machine needs no fonts installed. */
function asPdf({ number, shop, lines, tax, claim }: SampleReceipt): Promise<Buffer> {
  const height = 2 * MARGIN + LINE * (lines.length + 17);
  const page = new PDFDocument({
    size: [WIDTH, height],
    margin: 0,
    info: { Title: "Sample receipt", Producer: "Chitbook demo" },
  });
  page.rect(0, 0, WIDTH, height).fill("#fdfcf7").fillColor("#222");

  let y = MARGIN;
  const print = (text: string, align: "left" | "center" | "right") =>
    page.text(text, MARGIN, y, { width: WIDTH - 2 * MARGIN, align });
  const centered = (text: string, skip = 1) => {
    print(text, "center");
    y += LINE * skip;
  };
  const row = (left: string, right: string) => {
    print(left, "left");
    print(right, "right");
    y += LINE;
  };
  const price = (label: string, amount: number) => row(label, formatAmount(amount, claim.currency));
  const rule = () => centered("-".repeat(34));

  page.font("Helvetica-Bold").fontSize(15);
  centered(shop.name, 1.7);
  page.font("Courier").fontSize(9.5);
  for (const line of shop.address) centered(line);
  y += LINE;
  row(formatDay(claim.expenseDate), `No. ${10_000 + number}`);
  rule();
  for (const [name, amount] of lines) price(name, amount);
  rule();
  price("Subtotal", claim.amount - tax);
  price(`${shop.tax[0]} ${shop.tax[1]}%`, tax);
  page.font("Courier-Bold").fontSize(12);
  price(`TOTAL ${claim.currency}`, claim.amount);
  page.font("Courier").fontSize(9.5);
  rule();
  price("Card", claim.amount);
  y += LINE;
  centered("Thank you");
  centered("SAMPLE - not a real receipt");
  page.end();
  return buffer(page);
}

export async function drawReceipt(
  sample: SampleReceipt,
  isPdf = ["software", "lodging"].includes(sample.shop.category),
): Promise<{ bytes: Buffer; type: FileType }> {
  const pdf = await asPdf(sample);
  if (isPdf) return { bytes: pdf, type: "application/pdf" };
  const picture = await Pdf.open(pdf, (document) => document.render(1, { width: 720, height: 2000 }));
  return { bytes: await picture.jpeg({ quality: 80 }).toBuffer(), type: "image/jpeg" };
}
