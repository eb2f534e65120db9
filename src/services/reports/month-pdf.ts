import PDFDocument from "pdfkit";
import { formatDay, formatMonth } from "@/domain/dates/calendar";
import { formatMoney } from "@/domain/money/money";
import type { Report, ReportRow } from "@/domain/reports/report";
import { STATUS_WORDS } from "@/domain/approvals/status";
import { capitalized, counted } from "@/domain/text/text";
import { lineWriter } from "@/infra/pictures/pdf-text";
import type { Size } from "@/infra/pictures/size";
import { yieldToRequests } from "@/infra/slices";
import type { ExportedExpense } from "../expenses/list";
import { picturesOf } from "../files/preview";
import { detailsOf, stateOf, sumsOf } from "./expense-words";

const PAGE = { width: 595, height: 842, margin: 42 };
const WIDTH = PAGE.width - 2 * PAGE.margin;
const BOTTOM = PAGE.height - PAGE.margin;
const MUTED = "#5b5f5c";
const ROW = 16;
const MAX_PAGES = 20;
const NARROW_PIXELS = 900;
const GUTTER = 10;
/** Columns overlap, so that a line of text cut off at the end of one is complete in the next. */
const OVERLAP = 14;

class MonthPdf {
  readonly document: PDFKit.PDFDocument;
  private readonly line: ReturnType<typeof lineWriter>;
  private y = 0;
  private pages = 0;

  constructor(private readonly title: string) {
    this.document = new PDFDocument({
      size: [PAGE.width, PAGE.height],
      autoFirstPage: false,
      font: "",
      info: { Title: title },
    });
    this.line = lineWriter(this.document);
  }

  private newPage(): void {
    const written = this.pages > 0 && this.document.page.dictionary;
    this.document.addPage({ size: [PAGE.width, PAGE.height], margin: 0 });
    // Free the finished page's data: PDFKit keeps it until the end, but needs only its object number.
    if (written) Object.assign(written, { data: {} });
    const foot = { x: PAGE.margin, y: PAGE.height - 24, size: 7, colour: MUTED };
    this.line(this.title, { ...foot, width: WIDTH - 50 });
    this.line(String(++this.pages), { ...foot, width: WIDTH, isRight: true });
    this.y = PAGE.margin;
  }

  private write(text: string, size = 9, colour?: string, width = WIDTH): void {
    this.y += size * 1.55;
    this.line(text, { x: PAGE.margin, y: this.y, width, size, colour });
  }

  private tableRow([who = "", status = "", count = "", amount = ""]: string[], colour?: string): void {
    if (this.y + ROW > BOTTOM) this.newPage();
    const at = { y: (this.y += ROW), colour };
    this.line(who, { ...at, x: PAGE.margin, width: 250 });
    this.line(status, { ...at, x: PAGE.margin + 260, width: 70 });
    this.line(count, { ...at, x: PAGE.margin + 330, width: 50, isRight: true });
    this.line(amount, { ...at, x: PAGE.margin + 385, width: WIDTH - 385, isRight: true });
    this.document.rect(PAGE.margin, this.y + 4.5, WIDTH, 0.4).fill("#d8d8d4");
  }

  /** The bytes of the pages that were finished since the last call. */
  *written(): Iterable<Uint8Array> {
    const bytes = this.document.read() as Buffer | null;
    if (bytes) yield bytes;
  }

  async *summary({ rows }: Report): AsyncIterable<Uint8Array> {
    this.newPage();
    this.write(this.title, 16);
    const sums = new Map<string, ReportRow>();
    for (const row of rows) {
      const { count = 0, amount_cents = 0 } = sums.get(row.currency + row.status) ?? {};
      sums.set(row.currency + row.status, {
        ...row,
        count: count + row.count,
        amount_cents: amount_cents + row.amount_cents,
      });
    }
    const totals = [...sums]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([, row]) => [`All in ${row.currency}`, row] as const);
    const people = rows.map((row) => [`${row.name} (${row.employee_id})`, row] as const);
    for (const [heading, table] of [
      ["Total", totals],
      ["Employee", people],
    ] as const) {
      this.y += ROW;
      this.tableRow([heading, "Status", "Expenses", "Amount"], MUTED);
      for (const [who, { status, count, amount_cents, currency }] of table) {
        this.tableRow([who, STATUS_WORDS[status], String(count), formatMoney(amount_cents, currency)]);
        if (this.y + ROW <= BOTTOM) continue;
        yield* this.written();
        await yieldToRequests();
      }
    }
  }

  heading(expense: ExportedExpense, whichFile = ""): void {
    const { amount_cents: amount } = expense;
    this.newPage();
    this.write(expense.merchant ?? expense.original_filename, 13, undefined, WIDTH - 170);
    if (amount !== null)
      this.line(formatMoney(amount, expense.currency), {
        x: PAGE.margin,
        y: this.y,
        width: WIDTH,
        size: 13,
        isRight: true,
      });
    this.write(`${expense.employee_name} (${expense.employee_id})`);
    this.write([formatDay(expense.expense_date ?? ""), capitalized(expense.category), stateOf(expense)].join(" · "));
    for (const text of [expense.description, expense.notes && `Note: ${expense.notes}`]) if (text) this.write(text);
    const details = detailsOf(expense);
    if (details) this.write(details);
    this.write(`Expense ${expense.id}${whichFile}`, 7, MUTED);
    this.y += 10;
  }

  /** Prints the allowance calculation and the split, if any. */
  sums(expense: ExportedExpense): void {
    for (const table of sumsOf(expense)) {
      for (const [what, how, amount] of table) {
        if (this.y + ROW > BOTTOM) this.heading(expense);
        const at = { y: (this.y += ROW), x: PAGE.margin };
        this.line(what, { ...at, width: 150 });
        this.line(how, { ...at, x: PAGE.margin + 155, width: 255, colour: MUTED });
        this.line(amount, { ...at, width: WIDTH, isRight: true });
        this.document.rect(PAGE.margin, this.y + 4.5, WIDTH, 0.4).fill("#d8d8d4");
      }
      this.y += ROW;
    }
    // A picture under a long table would be too small to read.
    if (expense.originals.length > 0 && this.y > PAGE.height / 2) this.heading(expense);
  }

  /** An image that would be too narrow to read is cut into columns. `turnPage` is called when they fill a page. */
  picture({ jpeg, points }: { jpeg: Uint8Array; points: number | null }, turnPage: () => void): void {
    const { document } = this;
    const image = (document as unknown as { openImage: (bytes: Buffer) => Buffer & Size }).openImage(Buffer.from(jpeg));
    // A document is legible at half size. A photo has no physical size, so its pixel width decides.
    const minWidth = Math.min(WIDTH, points ? points / 2 : image.width > NARROW_PIXELS ? 170 : 110);
    if (((BOTTOM - this.y) * image.width) / image.height >= minWidth)
      return void document.image(image, PAGE.margin, this.y, { fit: [WIDTH, BOTTOM - this.y], align: "center" });

    const columns = Math.max(1, Math.min(3, Math.floor(WIDTH / (1.2 * minWidth))));
    const width = (WIDTH - (columns - 1) * GUTTER) / columns;
    const height = (width * image.height) / image.width;
    for (let [column, top] = [0, 0]; top < height - OVERLAP && column < columns * MAX_PAGES; column++) {
      if (column > 0 && column % columns === 0) turnPage();
      const x = PAGE.margin + (column % columns) * (width + GUTTER);
      const room = BOTTOM - this.y;
      document
        .save()
        .rect(x, this.y, width, room)
        .clip()
        .image(image, x, this.y - top, { width })
        .restore();
      document
        .rect(x, this.y, width, Math.min(room, height - top))
        .lineWidth(0.4)
        .stroke("#d8d8d4");
      top += room - OVERLAP;
    }
  }

  remark(text: string): void {
    this.write(text, 9, "#b3261e");
  }
}

/** The month's totals, then one page for each page of each expense's files. */
export async function* monthPdf(
  company: string,
  report: Report,
  expenses: AsyncIterable<ExportedExpense>,
): AsyncIterable<Uint8Array> {
  const pdf = new MonthPdf([company, `Expenses for ${formatMonth(report.month)}`].filter(Boolean).join(" · "));
  yield* pdf.summary(report);
  for await (const expense of expenses) {
    if (expense.originals.length === 0) {
      pdf.heading(expense);
      pdf.sums(expense);
      if (expense.kind === "receipt") pdf.remark("There is no receipt.");
      yield* pdf.written();
    }
    let isFirstPage = true;
    for (const [place, original] of expense.originals.entries()) {
      for await (const page of picturesOf(original, MAX_PAGES)) {
        const whichFile = expense.originals.length > 1 ? ` · File ${place + 1} of ${expense.originals.length}` : "";
        pdf.heading(expense, whichFile);
        if (isFirstPage) pdf.sums(expense);
        isFirstPage = false;
        if ("problem" in page) pdf.remark(`No picture. ${page.problem}`);
        else {
          if (page.leftOut > 0) pdf.remark(`The original has ${counted(page.leftOut, "more page")}.`);
          pdf.picture(page, () => pdf.heading(expense, `${whichFile} · Continued`));
        }
        yield* pdf.written();
      }
    }
  }
  pdf.document.end();
  yield* pdf.document as AsyncIterable<Buffer>;
}
