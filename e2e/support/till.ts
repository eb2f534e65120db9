// Sample till receipts, drawn on the spot.
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import sharp from "sharp";
import { Pdf } from "@/infra/pictures/pdf";
import { lineWriter } from "@/infra/pictures/pdf-text";
import { pdf } from "./files";

export function tillPdf({
  shop = "Harbour Lane Cafe",
  day = "02/27/2026",
  time = "12:41",
  number = 48213,
  cents = 1845,
} = {}) {
  const price = (label, amount) => `${label}${(amount / 100).toFixed(2).padStart(32 - label.length)}`;
  const tax = Math.round(cents / 12);
  const head = [shop, "14 Alder Walk", "Portland, OR 97204", "", `${day} ${time}  Receipt ${number}`, ""];
  const goods = [price("Pistachio tart", 450), price("Soup of the day", cents - tax - 450), ""];
  const sums = [price("Subtotal", cents - tax), price("Sales tax", tax), price("TOTAL $", cents)];
  const paid = [price("Cash", 10_000), price("Change", 10_000 - cents), "", "Thank you"];
  return pdf([[...head, ...goods, ...sums, ...paid]]);
}

export async function tillPhoto(details) {
  const page = await Pdf.open(await tillPdf(details), (document) => document.render(1, { width: 900, height: 1200 }));
  return page.jpeg({ quality: 90 }).toBuffer();
}

/** The same paper, as a second try with a worse camera gives it. */
export const takenAgain = (photo) =>
  sharp(photo)
    .resize(700)
    .rotate(92, { background: "#777" })
    .modulate({ brightness: 0.8 })
    .jpeg({ quality: 55 })
    .toBuffer();

export const KOREAN = [
  ["샘플 커피 전문점", ""],
  ["서울특별시 중구 세종대로", ""],
  ["2026-02-17 12:41", ""],
  ["아메리카노 따뜻한 음료", "3,000"],
  ["초콜릿 쿠키 한 봉지", "2,500"],
  ["합계 금액", "5,500"],
  ["받은 금액", "10,000"],
  ["거스름돈", "4,500"],
  ["이용해 주셔서 감사합니다", ""],
];

/** A till receipt in any script, from rows of words and a price. */
export async function foreignPhoto(rows) {
  const document = new PDFDocument({ size: [260, 240], font: "" });
  const write = lineWriter(document);
  for (const [row, cells] of rows.entries())
    for (const [column, text] of cells.entries())
      write(text, { x: 20, y: 30 + 22 * row, width: 220, size: 13, isRight: column > 0 });
  document.end();
  const page = await Pdf.open(await buffer(document), (opened) => opened.render(1, { width: 700, height: 700 }));
  return page.blur(0.8).png().toBuffer();
}
