// Renders an XML-only e-invoice as a PDF, so that it can be previewed like any other receipt.
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { formatDay } from "@/domain/dates/calendar";
import { minorUnits } from "@/domain/money/currencies";
import { formatAmount, withoutEndZeros } from "@/domain/money/money";
import type { EInvoice, Party } from "@/domain/reading/e-invoice";
import { counted } from "@/domain/text/text";
import { lineWriter, type Place } from "./pdf-text";

const PAGE = { width: 480, height: 680, margin: 36 };
const WIDTH = PAGE.width - 2 * PAGE.margin;
const HALF = WIDTH / 2 - 8;
const MUTED = "#5b5f5c";
const MAX_LINES = 300;
const MAX_NOTE_ROWS = 30;

/** Totals are drawn before the line items, so that they are always on the first page. */
export function drawInvoice(invoice: EInvoice): Promise<Buffer> {
  const { currency, seller, buyer, total, tax, payable, lines } = invoice;
  const document = new PDFDocument({ size: [PAGE.width, PAGE.height], margin: 0, font: "" });
  const line = lineWriter(document);
  let y = PAGE.margin - 12;
  function down(by: number) {
    y += by;
    if (y <= PAGE.height - PAGE.margin) return;
    document.addPage();
    y = PAGE.margin;
  }
  const write = (text: string, place: Partial<Place> = {}) =>
    line(text, { x: PAGE.margin, y, width: WIDTH, size: 10, ...place });
  function row(words: string, value: number | null, place: Partial<Place> = {}) {
    down(1.8 * (place.size ?? 10));
    write(words, { width: WIDTH - 120, ...place });
    const minor = value === null ? null : Math.round(value / 10 ** (3 - minorUnits(currency)));
    if (minor !== null) write(`${formatAmount(minor || 0, currency)} ${currency}`, { isRight: true, ...place });
    document.rect(PAGE.margin, y + 6, WIDTH, 0.4).fill("#d8d8d4");
  }

  down(24);
  write(seller.name, { size: 16 });
  const about = [
    `${total < 0 ? "Credit note" : "Invoice"} ${invoice.number}`,
    invoice.day && `Date of issue: ${formatDay(invoice.day)}`,
  ];
  for (const text of about.filter((one) => one !== null)) {
    down(16);
    write(text);
  }
  const blockOf = (label: string, { name, address }: Party) => [label, name, ...address];
  const left = blockOf("Seller", seller);
  const right = blockOf("Bill to", buyer);
  down(12);
  for (let place = 0; place < Math.max(left.length, right.length); place++) {
    down(13);
    const look = { width: HALF, size: 9, colour: place === 0 ? MUTED : undefined };
    write(left[place] ?? "", look);
    write(right[place] ?? "", { ...look, x: PAGE.margin + WIDTH - HALF });
  }

  down(12);
  if (tax !== null) row("Subtotal", total - tax);
  const rates = invoice.taxes.length > 0 ? invoice.taxes.slice(0, 10) : tax === null ? [] : [{ rate: "", tax }];
  for (const one of rates) row(`VAT ${one.rate && `${withoutEndZeros(one.rate)}%`}`, one.tax);
  row("Total", total, { size: 13 });
  if (payable !== null && payable !== total) row("Left to pay", payable, { colour: MUTED });

  down(14);
  for (const { name, quantity, net } of lines.slice(0, MAX_LINES))
    row(`${quantity && `${withoutEndZeros(quantity)} × `}${name}`, net, { size: 9 });
  if (lines.length > MAX_LINES)
    row(`The XML has ${counted(lines.length - MAX_LINES, "more line")}.`, null, { size: 9 });

  down(14);
  const notes = invoice.notes.flatMap((note) => note.match(/\S.{0,84}(?= |$)|\S{85}/g) ?? []).slice(0, MAX_NOTE_ROWS);
  for (const text of [...notes, "This page was drawn from the e-invoice's XML, which is the original."]) {
    down(12);
    write(text, { size: 8, colour: MUTED });
  }
  document.end();
  return buffer(document);
}
