// A cell that shows 00042 stores 42 and a number format. The workbook reader returns only 42, losing the zeros.
import { XMLParser } from "fast-xml-parser";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { z } from "zod";

const stylesSchema = z.object({
  styleSheet: z.object({
    numFmts: z.object({ numFmt: z.array(z.object({ numFmtId: z.string(), formatCode: z.string() })) }),
    cellXfs: z.object({ xf: z.array(z.object({ numFmtId: z.string().optional() }).catch({})) }),
  }),
});

const PART = /"[^"]*"|\\.|[0 -]/g;

/** Tokenises a zero-padding format such as 00000, 000-00 or "E"0000. Returns null for any other format. */
function paddingOf(format: string): string[] | null {
  const positive = format.replace(/;.*/, "");
  const parts = [...(positive.match(PART) ?? [])];
  return parts.join("") === positive && parts.filter((part) => part === "0").length > 1 ? parts : null;
}

/** Fills the format's zeros with digits from the right. The leftmost zero takes any remaining digits. */
function padded(number: string, parts: string[]): string {
  const digits = [...number];
  const filled = parts.toReversed().map((part, back) => {
    if (part !== "0") return part.replace(/^"|"$|^\\/g, "");
    return (parts.length - 1 - back === parts.indexOf("0") ? digits.join("") : digits.pop()) || "0";
  });
  return filled
    .reverse()
    .join("")
    .replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function paddingsByStyle(workbook: Uint8Array): (string[] | null)[] {
  const { "xl/styles.xml": xml } = unzipSync(workbook, { filter: ({ name }) => name === "xl/styles.xml" });
  const parser = new XMLParser({
    ignoreAttributes: false,
    attributeNamePrefix: "",
    removeNSPrefix: true,
    isArray: (name) => name === "numFmt" || name === "xf",
  });
  const styles = xml && stylesSchema.safeParse(parser.parse(strFromU8(xml))).data?.styleSheet;
  const formats = new Map(styles?.numFmts.numFmt.map((one) => [one.numFmtId, paddingOf(one.formatCode)]));
  return styles?.cellXfs.xf.map(({ numFmtId = "" }) => formats.get(numFmtId) ?? null) ?? [];
}

/** Matches up to 15 digits. Spreadsheets lose precision beyond that, so longer cells stay numbers and are refused. */
const WHOLE_NUMBER_CELL = /<((?:\w+:)?)c\s([^<>]*)>(?:<\1f\b[^<]*(?:<\/\1f>)?)?<\1v>(\d{1,15})(?:\.0+)?<\/\1v>/g;

/** Returns the workbook with each zero-padded number replaced by the text that the sheet displays. */
export function withPaddingAsText(workbook: Buffer): Buffer {
  const paddings = paddingsByStyle(workbook);
  if (!paddings.some(Boolean)) return workbook;
  function asText(cell: string, prefix: string, attributes: string, number: string): string {
    const parts = paddings[Number(/\bs="(\d+)"/.exec(attributes)?.[1])];
    if (!parts || /\bt="(?!n")/.test(attributes)) return cell;
    return `<${prefix}c ${attributes.replace(/\bt="n"/, "")} t="str"><${prefix}v>${padded(number, parts)}</${prefix}v>`;
  }
  const files = unzipSync(workbook);
  for (const [name, bytes] of Object.entries(files))
    if (/^xl\/worksheets\/[^/]+\.xml$/.test(name))
      files[name] = strToU8(strFromU8(bytes).replace(WHOLE_NUMBER_CELL, asText));
  return Buffer.from(zipSync(files, { level: 0 }));
}
