import { accept, refuse, type Parsed } from "../errors/parsed";
import { capitalized } from "../text/text";

export const FILE_TYPES = {
  "image/jpeg": { extension: "jpg", name: "JPEG" },
  "image/png": { extension: "png", name: "PNG" },
  "application/pdf": { extension: "pdf", name: "PDF" },
  "image/webp": { extension: "webp", name: "WebP" },
  "image/heic": { extension: "heic", name: "HEIC" },
  "application/xml": { extension: "xml", name: "e-invoice XML" },
} as const;
export type FileType = keyof typeof FILE_TYPES;
export const ALL_FILE_TYPES = Object.keys(FILE_TYPES) as FileType[];

const ALIASES: Record<FileType, string> = {
  "image/jpeg": "image/jpg image/pjpeg image/jpe image/jfif image/pjp image/x-jpeg application/jpg application/jpeg",
  "image/png": "image/x-png image/apng application/png application/x-png",
  "application/pdf": "application/x-pdf application/acrobat application/vnd.pdf text/pdf text/x-pdf image/pdf",
  "image/webp": "image/x-webp",
  "image/heic": "image/heif image/heic-sequence image/heif-sequence image/x-heic image/x-heif",
  "application/xml": "text/xml application/x-xml",
};

export const fileTypeNamed = (mediaType: string): FileType | undefined =>
  ALL_FILE_TYPES.find((type) => type === mediaType || ALIASES[type].split(" ").includes(mediaType));

/** Declared types that say nothing about the content. */
const UNSPECIFIC = /^$|\*$|^\w+\/(x-)?(octet-stream|binary|unknown|download|force-download|form-data)$/;

// A denylist, because the end of a name such as "Hotel St.Moritz" or "27.Feb" is not an extension.
const DENIED_EXTENSIONS = new Set(
  `exe dll msi scr bat cmd pif cpl lnk ps1 vbs vbe wsf hta reg sh bash jar apk dmg pkg deb rpm iso swf wasm
   js mjs cjs jse ts php phtml asp aspx jsp cgi py rb html htm xhtml shtml mht mhtml svg svgz xml xsl css json yaml yml
   txt md log csv tsv rtf doc docx docm xls xlsx xlsm ppt pptx odt ods odp eml msg ics vcf sql epub
   zip rar 7z tar gz tgz bz2 xz mp3 wav m4a ogg flac mp4 m4v mov avi mkv webm wmv`.split(/\s+/),
);

/** How many leading bytes `detectFileType` looks at. An e-invoice may begin with a long comment. */
export const SIGNATURE_BYTES = 16_384;
/** PDF readers allow stray bytes in the first 1024. */
const PDF_SIGNATURE_BYTES = 1032;

const XML_ROOT = /^(?:\s|<\?(?:[^?]|\?(?!>))*\?>|<!--(?:[^-]|-(?!->))*-->)*<(?:[\w.-]+:)?(\w+)\s([^>]*)/;
const INVOICE_ROOT = /^(?:Invoice|CreditNote|CrossIndustry(?:Invoice|Document)|StandardBusinessDocument)$/;
const INVOICE_NAMESPACE =
  /urn:(?:oasis:names:specification:ubl:schema:xsd:(?:Invoice|CreditNote)-2|un:unece:uncefact:data:standard:CrossIndustryInvoice|ferd:CrossIndustryDocument)/;

/** XML with a DOCTYPE is rejected, since a DOCTYPE can declare entities. */
function isEInvoice(head: Uint8Array): boolean {
  const encoding = head[0] === 0xff ? "utf-16le" : head[0] === 0xfe ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(head.subarray(0, SIGNATURE_BYTES));
  const [, root = "", attributes = ""] = XML_ROOT.exec(text) ?? [];
  return INVOICE_ROOT.test(root) && INVOICE_NAMESPACE.test(root === "StandardBusinessDocument" ? text : attributes);
}

/** General-purpose detectors miss a PDF that starts with stray bytes, and need more than a PNG's first bytes. */
export function detectFileType(head: Uint8Array): FileType | undefined {
  if (head[0] === 0xff && head[1] === 0xd8 && head[2] === 0xff) return "image/jpeg";
  const text = String.fromCharCode(...head.subarray(0, PDF_SIGNATURE_BYTES));
  if (text.startsWith("\x89PNG\r\n\x1a\n")) return "image/png";
  if (text.startsWith("RIFF") && text.startsWith("WEBP", 8)) return "image/webp";
  if (text.startsWith("ftyp", 4)) {
    const brands = text.slice(8, text.charCodeAt(3)).match(/.{4}/gs) ?? [];
    return brands.some((brand) => /^he(i[cxms]|v[cxms])$/.test(brand)) ? "image/heic" : undefined;
  }
  const start = text.search(/%PDF-\d/);
  // An HTML page, executable or archive that contains a PDF signature is still not a PDF.
  const otherKind = /^(MZ|PK|GIF8|.ELF|Rar!|#!|\{\\rtf)|<(!doctype|\?xml|\?php|html|head|body|script|svg|iframe)/i;
  if (start >= 0 && !otherKind.test(text.slice(0, start))) return "application/pdf";
  return isEInvoice(head) ? "application/xml" : undefined;
}

export interface SentFile {
  filename: string;
  declaredType: string;
  head: Uint8Array;
}

/** Returns an upload's detected type, or the reason for rejecting it. */
export function judgeFile({ filename, declaredType, head }: SentFile, allowed: readonly FileType[]): Parsed<FileType> {
  const wanted = () =>
    `Send a ${new Intl.ListFormat("en", { type: "disjunction" }).format(allowed.map((type) => FILE_TYPES[type].name))} file.`;
  if (head.length === 0) return refuse("The file is empty.");

  const type = detectFileType(head);
  if (!type) return refuse(`This kind of file is not accepted. ${wanted()}`);
  if (!allowed.includes(type))
    return refuse(`${capitalized(FILE_TYPES[type].name)} files are not accepted here. ${wanted()}`);

  const declared = fileTypeNamed(declaredType);
  if (
    !UNSPECIFIC.test(declaredType) &&
    !(declared && allowed.includes(declared) && (declared !== "application/xml" || type === declared))
  ) {
    return refuse(`The file was sent as ${declaredType}, which is not accepted. ${wanted()}`);
  }
  const extension = /\.(\w+)[. ]*$/.exec(filename)?.[1]?.toLowerCase() ?? "";
  if (DENIED_EXTENSIONS.has(extension) && extension !== FILE_TYPES[type].extension)
    return refuse(`A name that ends in .${extension} is not accepted. ${wanted()}`);
  return accept(type);
}

export const MAX_FILENAME_LENGTH = 255;

/** Strips directories, control characters and bidirectional overrides from a filename. */
export const plainFilename = (sent: string) =>
  (sent.split(/[/\\]/).at(-1) ?? "").replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "");
