import { isUtf8 } from "node:buffer";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { detectFileType } from "@/domain/files/file-types";
import { eInvoiceIn, type EInvoice, type XmlElement } from "@/domain/reading/e-invoice";

const ESCAPES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const MAX_TEXT_LENGTH = 2000;

/** With `preserveOrder`, a node has one key for its tag name, and an optional ":@" key for its attributes. */
type ParsedNode = Record<string, ParsedNode[] | string> & { ":@"?: Record<string, string> };

/** Decodes only the five predefined XML entities and numeric references. Custom entities are never expanded. */
const unescaped = (text: string) =>
  text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|([a-z]+));/gi, (all, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ESCAPES.get(name ?? "") ?? all),
  );

function textOf(nodes: ParsedNode[], read: (text: string) => string): string {
  return nodes
    .map(({ "#text": text, "#cdata": literal }) =>
      typeof text === "string"
        ? read(text.slice(0, MAX_TEXT_LENGTH))
        : Array.isArray(literal)
          ? textOf(literal, String)
          : "",
    )
    .join("");
}

const elementsOf = (nodes: ParsedNode[]): XmlElement[] =>
  nodes.flatMap(({ ":@": attributes = {}, ...node }) =>
    Object.entries(node).flatMap(([name, content]) =>
      typeof content === "string" || /^[#?]/.test(name)
        ? []
        : {
            name,
            attributes,
            text: textOf(content, unescaped)
              .replace(/[\s\p{Cc}]+/gu, " ")
              .trim(),
            children: elementsOf(content),
          },
    ),
  );

function decoded(bytes: Uint8Array): string {
  const head = new TextDecoder("latin1").decode(bytes.subarray(0, 200));
  const named = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  // Old programs write Latin-1 even when they declare UTF-8.
  const declared = named ?? (isUtf8(bytes) ? "utf-8" : "latin1");
  return new TextDecoder(bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : declared)
    .decode(bytes)
    .trimStart();
}

/** Returns null if the bytes are not a valid e-invoice. */
export function parseEInvoice(bytes: Uint8Array): EInvoice | null {
  if (detectFileType(bytes) !== "application/xml") return null;
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: (name) => !name.endsWith("currencyID"),
    attributeNamePrefix: "",
    removeNSPrefix: true,
    processEntities: false,
    parseTagValue: false,
    trimValues: false,
    cdataPropName: "#cdata",
  });
  try {
    const xml = decoded(bytes);
    if (XMLValidator.validate(xml) !== true) return null;
    const [root] = elementsOf(parser.parse(xml) as ParsedNode[]);
    return root ? eInvoiceIn(root) : null;
  } catch {
    return null; // The encoding is unknown, or the XML is nested deeper than any real invoice.
  }
}
