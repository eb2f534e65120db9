import { MAIL_CREATOR } from "@/domain/mail/original";
import type { EInvoice } from "@/domain/reading/e-invoice";
import { exactOf, applyStructuredData, type StructuredData } from "@/domain/reading/exact";
import { fiscalCodeIn } from "@/domain/reading/fiscal-codes";
import { interpret, rowsOf } from "@/domain/reading/interpret";
import type { Reading } from "@/domain/reading/reading";
import { MAX_ATTACHMENT_BYTES } from "../decoder/limits";
import { Pdf } from "../pictures/pdf";
import { renderXmlInvoice, type SourceFile } from "../pictures/picture";
import { parseEInvoice } from "./e-invoice";
import { pagesOf, textLayersOf, type Page } from "./pages";

function attachedInvoice(pdf: Pdf): EInvoice | null {
  for (const bytes of pdf.attachments(MAX_ATTACHMENT_BYTES)) {
    const invoice = parseEInvoice(bytes);
    if (invoice) return invoice;
  }
  return null;
}

async function exactIn({ bytes, type }: SourceFile, pages: Pick<Page, "codes">[]): Promise<StructuredData | null> {
  const isBare = type === "application/xml";
  const invoice = isBare
    ? parseEInvoice(bytes)
    : type === "application/pdf"
      ? await Pdf.open(bytes, attachedInvoice)
      : null;
  if (invoice) return exactOf(invoice, isBare ? "bare_xml" : "xml");
  const [sale, ...others] = [...new Set(pages.flatMap(({ codes }) => codes))].flatMap(
    (code) => fiscalCodeIn(code) ?? [],
  );
  // Several fiscal codes mean several receipts in one file, so none of them describes the whole file.
  return sale && others.length === 0 ? sale : null;
}

/** A page that was rendered from XML needs no spot check of its text layer. */
const drawnPagesOf = async (file: SourceFile): Promise<Page[]> =>
  (await textLayersOf(await renderXmlInvoice(file))).map(({ fragments }) => ({ fragments, codes: [] }));

/** Extracts a file's receipt fields from its text, and from an e-invoice or a fiscal QR code if it has one. */
export async function readingOf(file: SourceFile, today: string): Promise<Reading> {
  const pages = file.type === "application/xml" ? await drawnPagesOf(file) : await pagesOf(file, today);
  const fragments = pages.map((page) => page.fragments);
  const printed = interpret(
    fragments,
    today,
    pages.some((page) => page.hasUnknownScript),
  );
  const exact = await exactIn(file, pages);
  if (exact) return applyStructuredData(printed, rowsOf(fragments).flat(), exact);
  const isMail =
    file.type === "application/pdf" && (await Pdf.open(file.bytes, (pdf) => pdf.property("Creator"))) === MAIL_CREATOR;
  return isMail ? { ...printed, details: { ...printed.details, source: "mail" } } : printed;
}
