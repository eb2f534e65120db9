// Parses a raw email and extracts its receipts. This runs in a decoder process.
import { convert, type DomNode } from "html-to-text";
import PostalMime, { addressParser, type Attachment, type Email } from "postal-mime";
import { detectFileType } from "@/domain/files/file-types";
import type { Header } from "@/domain/mail/headers";
import { MAX_MAIL_CHARACTERS, MAX_MAIL_DEPTH, MAX_MAIL_PARTS } from "@/domain/mail/limits";
import { isReceiptText, originalOf, type Original } from "@/domain/mail/original";
import { isBoardingPass, isDecoration, isShownSmall, isSmallPrint } from "@/domain/mail/parts";
import type { Skipped } from "@/domain/mail/taken-mail";
import { UnreadableError } from "../decoder/limits";
import { metadataOf } from "../pictures/metadata";

/** An attachment, or an email whose body is the receipt. */
export type Found = { name: string; bytes: Uint8Array } | { original: Original };

export interface ParsedMail {
  headers: Header[];
  /** Empty unless the From headers contain exactly one address. */
  sender: string;
  subject: string;
  found: Found[];
  skipped: Skipped[];
}

const MAX_HTML_LENGTH = 1_000_000;
const MAX_CELL_LENGTH = 120;
const MAX_CELL_DEPTH = 8;
const MAX_MULTIPART_DEPTH = 20;

const refusal = (message: string) => new UnreadableError({ code: "worded", message });

/** Flattens a table cell to one line. A nested table returns padding, so that the cell exceeds `MAX_CELL_LENGTH`. */
function plainTextOf(
  { name = "", type, data = "", children = [], attribs }: Omit<DomNode, "attribs"> & { attribs?: { style?: string } },
  depth = 0,
): string {
  if (type === "text") return data.replace(/\s+/g, " ");
  if (["style", "script"].includes(name) || /display: ?none/i.test(attribs?.style ?? "")) return "";
  if (name === "table" || depth > MAX_CELL_DEPTH) return " ".repeat(MAX_CELL_LENGTH + 1);
  return (
    children.map((child) => plainTextOf(child, depth + 1)).join("") + (["br", "p", "div"].includes(name) ? " " : "")
  );
}

/** Converts HTML to text, keeping each table row on one line with tabs between its cells. */
const textOfHtml = (html: string) =>
  convert(html.slice(0, MAX_HTML_LENGTH), {
    wordwrap: false,
    // Convert the whole document: a forwarded email's own <body> may be nested inside the forwarder's text.
    baseElements: { selectors: [] },
    limits: { maxDepth: 200 },
    formatters: {
      cell(element, walk, builder) {
        const text = plainTextOf(element);
        if (text.length <= MAX_CELL_LENGTH) builder.addInline(text);
        else walk(element.children, builder);
        builder.addLiteral("\t");
      },
    },
    selectors: [
      { selector: "a", options: { ignoreHref: true } },
      ...[
        "img",
        "head",
        "title",
        "style",
        "script",
        "[hidden]",
        '[style*="display:none" i]',
        '[style*="display: none" i]',
      ].map((selector) => ({ selector, format: "skip" })),
      ...["table", "tr", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote"].map((selector) => ({
        selector,
        format: "block",
      })),
      ...["td", "th"].map((selector) => ({ selector, format: "cell" })),
    ],
  });

/** Tries the HTML body and then the plain text one, because senders may put the receipt in only one of them. */
function originalIn(mail: Email): Original | undefined {
  const { name = "", address = "" } = mail.from ?? {};
  const date = mail.headers.find(({ key }) => key === "date")?.value ?? "";
  return [mail.html && textOfHtml(mail.html), mail.text]
    .flatMap((text) => (text ? text.slice(0, MAX_MAIL_CHARACTERS) : []))
    .map((text) => originalOf({ name, address: address.toLowerCase(), date, subject: mail.subject ?? "", text }))
    .find(({ text }) => isReceiptText(text));
}

async function whyNotAReceipt(
  part: Attachment,
  bytes: Buffer,
  mail: Email,
  isMerchantMail: boolean,
): Promise<string | undefined> {
  const name = part.filename ?? "";
  const type = detectFileType(bytes);
  if (part.mimeType.endsWith("ms-tnef"))
    return "Outlook has packed this in its own format. Send the mail as HTML, and not as rich text.";
  if (!type) return "It is not a picture, a PDF or an e-invoice.";
  if (isMerchantMail && isBoardingPass(name))
    return "It looks like a boarding pass, and the mail itself is the receipt.";
  if (!type.startsWith("image/")) return isSmallPrint(name) ? "It looks like terms and conditions." : undefined;
  const { width, height } = await metadataOf({ bytes, type }).catch(() => ({ width: null, height: null }));
  const isEmbedded = part.related === true || (part.disposition !== "attachment" && Boolean(part.contentId));
  const isPicked =
    !(isEmbedded && (isMerchantMail || isShownSmall(mail.html ?? "", part.contentId))) &&
    !isDecoration({ name, width: width ?? 1000, height: height ?? 1000, size: bytes.length, isEmbedded });
  return isPicked ? undefined : "It looks like a logo or a signature.";
}

class Unpacker {
  readonly skipped: Skipped[] = [];
  private parts = 0;

  async open(bytes: Uint8Array): Promise<Email> {
    const options = { forceRfc822Attachments: true, maxNestingDepth: MAX_MULTIPART_DEPTH };
    const mail = await PostalMime.parse(bytes, options).catch(() =>
      Promise.reject(refusal("This mail is damaged, or nested too deep.")),
    );
    if ((this.parts += mail.attachments.length) > MAX_MAIL_PARTS)
      throw refusal(`A mail can have at most ${MAX_MAIL_PARTS} parts.`);
    return mail;
  }

  /** The email's body is used as the receipt only if none of its attachments is one. */
  async receiptsIn(mail: Email, depth: number): Promise<Found[]> {
    const original = originalIn(mail);
    // Images embedded in a merchant's own receipt email are maps and product photos, not receipts.
    const isMerchantMail =
      original !== undefined && (depth > 0 || original.address !== mail.from?.address?.toLowerCase());
    const found: Found[] = [];
    for (const part of mail.attachments) {
      const name = part.filename ?? "";
      const bytes = Buffer.from(part.content as ArrayBuffer);
      const isMail = part.mimeType === "message/rfc822" || /\.eml$/i.test(name);
      const tooDeep = depth < MAX_MAIL_DEPTH ? undefined : `It lies more than ${MAX_MAIL_DEPTH} mails deep.`;
      const reason = isMail ? tooDeep : await whyNotAReceipt(part, bytes, mail, isMerchantMail);
      if (reason) this.skipped.push({ name: name.slice(0, 255) || part.mimeType, reason });
      else found.push(...(isMail ? await this.receiptsIn(await this.open(bytes), depth + 1) : [{ name, bytes }]));
    }
    return found.length === 0 && original ? [{ original }] : found;
  }
}

export async function parseMail(raw: Uint8Array): Promise<ParsedMail> {
  const unpacker = new Unpacker();
  const mail = await unpacker.open(raw);
  const headers = mail.headers.map(({ key, value }) => ({ key, value }));
  const froms = headers.filter(({ key }) => key === "from");
  const [sender, other] = froms
    .flatMap(({ value }) => addressParser(value, { flatten: true }))
    .filter(({ address }) => address);
  return {
    headers,
    sender: other ? "" : (sender?.address?.toLowerCase() ?? ""),
    subject: mail.subject ?? "",
    found: await unpacker.receiptsIn(mail, 0),
    skipped: unpacker.skipped,
  };
}
