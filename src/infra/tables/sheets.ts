import { CsvError, parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import readWorkbook from "read-excel-file/node";
import { utcDay } from "@/domain/dates/calendar";
import { isRefusal } from "@/domain/errors/errors";
import { badTable, type Sheet } from "@/domain/tables/table";
import { sizeInWords } from "@/domain/text/text";
import { decodeText } from "./encoding";
import { withPaddingAsText } from "./padded-numbers";

const MAX_UNPACKED_BYTES = 64 * 1024 * 1024;
const MAX_LINES = 600_000;
const SEPARATORS = [",", ";", "\t", "|"];
/** Spreadsheets keep only 15 significant digits, and replace the rest with zeros. */
const EXACT_BELOW = 1e15;

export interface TableFile {
  bytes: Uint8Array;
  encoding?: string;
}

export interface Opened {
  sheets: Sheet[];
  /** This is set for XML and OFX, which have no sheets. */
  xml?: string;
  note?: string;
}

function cellText(cell: unknown): string {
  if (cell instanceof Date) return utcDay(cell);
  if (typeof cell === "number")
    return cell >= EXACT_BELOW ? cell.toExponential() : String(Number(cell.toPrecision(15)));
  return typeof cell === "string" || typeof cell === "boolean" ? String(cell) : "";
}

/** Opens an XLSX workbook, or a ZIP with a single file, which is how the ECB publishes its CSV. */
async function openArchive(bytes: Buffer, encoding?: string): Promise<Opened> {
  const names: string[] = [];
  let size = 0;
  const listOnly = ({ name, originalSize }: { name: string; originalSize: number }) => {
    names.push(name);
    size += originalSize;
    return false;
  };
  unzipSync(bytes, { filter: listOnly });
  if (size > MAX_UNPACKED_BYTES) throw badTable(`This file unpacks to more than ${sizeInWords(MAX_UNPACKED_BYTES)}.`);
  if (names.length === 1) return openText(Buffer.from(Object.values(unzipSync(bytes))[0] ?? []), encoding);
  if (!names.some((name) => name.startsWith("xl/")))
    throw badTable("This is not an XLSX workbook. Save it as XLSX or CSV.");
  return {
    sheets: (await readWorkbook(withPaddingAsText(bytes))).map(({ data }) => ({
      rows: data.map((row) => row.map(cellText)),
    })),
  };
}

/**
 * Parses the text once for each candidate separator, as one sheet each. Only the right one will have a valid header.
 */
function openText(bytes: Buffer, encoding?: string): Opened {
  const { text, note } = decodeText(bytes, encoding);
  if (text.trim() === "") throw badTable("The file is empty.");
  if (text.includes("\0")) throw badTable("This is neither CSV nor XLSX.");
  if (/^\s*(<|OFXHEADER)/.test(text)) return { sheets: [], xml: text.trimStart() };
  const lines = text.replace(/\r\r?\n?/g, "\n");
  if (lines.split("\n", MAX_LINES + 1).length > MAX_LINES) throw badTable(`The file has more than ${MAX_LINES} lines.`);

  const used = SEPARATORS.filter((separator) => lines.slice(0, 20_000).includes(separator));
  let failure: CsvError | undefined;
  const sheets = used.flatMap((separator) => {
    try {
      return {
        separator,
        rows: parse(lines, {
          delimiter: separator,
          record_delimiter: "\n",
          relax_column_count: true,
          relax_quotes: true,
          ltrim: separator !== "\t",
        }),
      };
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      failure ??= error;
      return [];
    }
  });
  if (failure && sheets.length === 0)
    throw badTable(`A quotation mark after row ${Number(failure.records)} is never closed.`);
  return { sheets, note };
}

export async function openTable(file: TableFile): Promise<Opened> {
  const bytes = Buffer.from(file.bytes);
  const signature = bytes.subarray(0, 4).toString("hex");
  if (signature === "d0cf11e0")
    throw badTable("This is an old XLS workbook, or one with a password. Save it as XLSX or CSV.");
  if (signature !== "504b0304") return openText(bytes, file.encoding);
  return openArchive(bytes, file.encoding).catch((error: unknown) => {
    throw isRefusal(error) ? error : badTable("This workbook or archive is damaged.");
  });
}
