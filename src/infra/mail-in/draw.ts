// Renders an email receipt as a PDF. Only its text is drawn, so nothing in the email is fetched or run.
import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { MAIL_CREATOR, type Original } from "@/domain/mail/original";
import { lineWriter, type Place } from "../pictures/pdf-text";

const PAGE = { width: 480, height: 680, margin: 36 };
const WIDTH = PAGE.width - 2 * PAGE.margin;
const AMOUNT_WIDTH = 110;
const LETTERS = { full: 74, besideAmount: 52 };
const MUTED = "#5b5f5c";

/** Wraps text at `most` characters, or at half that if it contains double-width (CJK) characters. */
const wrapped = (text: string, most: number) => {
  const length = /[\u2e80-\ud7ff]/.test(text) ? most >> 1 : most;
  return text.match(new RegExp(`\\S.{0,${length - 1}}(?= |$)|\\S{1,${length}}`, "gu")) ?? [];
};

/** Splits text into rows, each with its words and its trailing amount, if any. */
function rowsOf(text: string): { words: string; amount?: string }[] {
  // Remove the zero-width characters that senders use to pad their preview text.
  return text
    .replace(/\p{Cf}|\u034f/gu, "")
    .split("\n")
    .flatMap((line) => {
      const cells = line
        .split(/\t| {3,}/)
        .map((cell) => cell.replace(/\s+/g, " ").trim())
        .filter(Boolean);
      const last = cells.at(-1) ?? "";
      const hasAmount = cells.length > 1 && /\d/.test(last) && last.length <= 18;
      return cells.length === 0
        ? []
        : { words: cells.slice(0, hasAmount ? -1 : undefined).join(" · "), amount: hasAmount ? last : undefined };
    });
}

/** `merchant` is empty if the employee wrote the email. */
export function drawMail({ merchant, original }: { merchant: string; original: Original }): Promise<Buffer> {
  const info = { Creator: MAIL_CREATOR, Producer: MAIL_CREATOR, CreationDate: new Date(0) };
  const document = new PDFDocument({ size: [PAGE.width, PAGE.height], margin: 0, font: "", info });
  const line = lineWriter(document);
  let y = PAGE.margin;
  function write(text: string, place: Partial<Place> = {}) {
    y += 1.6 * (place.size ?? 10);
    if (y > PAGE.height - PAGE.margin) [, y] = [document.addPage(), PAGE.margin + 10];
    line(text, { x: PAGE.margin, y, width: WIDTH, size: 10, ...place });
  }

  if (merchant) write(merchant, { size: 18 });
  for (const text of [merchant && original.address, `Sent: ${original.date}`, `Subject: ${original.subject}`])
    if (text) write(text, { size: 8, colour: MUTED });
  document.rect(PAGE.margin, (y += 10), WIDTH, 0.4).fill("#d8d8d4");
  for (const { words, amount } of rowsOf(original.text)) {
    for (const part of wrapped(words, amount ? LETTERS.besideAmount : LETTERS.full))
      write(part, { width: amount ? WIDTH - AMOUNT_WIDTH : WIDTH });
    if (amount) line(amount, { x: PAGE.margin, y, width: WIDTH, size: 10, isRight: true });
  }
  document.end();
  return buffer(document);
}
