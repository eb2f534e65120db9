import { Refusal } from "../errors/errors";
import { counted, fold } from "../text/text";

/** A sheet's cells as text. Row n of the spreadsheet is at index n - 1. */
export interface Sheet {
  rows: string[][];
  /** Set only for a text file. */
  separator?: string;
}

export interface CellError {
  row: number;
  column: string;
  why: string;
}

/** Each column's alternative headers, separated by spaces. */
export type Headers<Name extends string> = Record<Name, string>;

export interface Table<Name extends string> {
  /** A cell is "" where it is empty or the file has no such column. */
  rows: { row: number; cells: Record<Name, string> }[];
  /** `titles` has every header as written, and `unused` those that match no known column. */
  titles: string[];
  unused: string[];
  errors: CellError[];
  separator?: string;
}

export const MAX_ROWS_ABOVE_HEADER = 50;
const MAX_ERRORS = 100;

export const badTable = (why: string) => new Refusal(422, "bad_table", why);

export function tableRefusal(errors: CellError[]): Refusal {
  const listed = errors.toSorted((a, b) => a.row - b.row).slice(0, MAX_ERRORS);
  const fields = Object.fromEntries(listed.map(({ row, column, why }) => [`row ${row}, ${column}`, why]));
  const first = Object.entries(fields)
    .slice(0, 10)
    .map(([place, why]) => `${place}: ${why}`);
  const detail = `Nothing was imported. The file has ${counted(errors.length, "error")}. ${first.join(" ")}`;
  return new Refusal(422, "bad_rows", detail, fields);
}

/** Normalises a header: removes case, spacing, punctuation and any remark in brackets. */
const headerKey = (header: string) => fold(header).replace(/\(.*\)|[^\p{L}\p{N}]/gu, "");

/** Strips the escapes that keep a spreadsheet from converting a cell: `="007"` and `'007`. */
export const plainCell = (cell = "") =>
  cell
    .replace(/[\u200b\ufeff\u200e\u200f\u202a-\u202e\x1a]/g, "") // eslint-disable-line no-control-regex -- DOS ends a file with 1A.
    .trim()
    .replace(/^="(.*)"$|^'(?=[\d=+@-])/s, "$1")
    .replace(/\u00a0/g, " ")
    .normalize("NFC");

function namesIn<Name extends string>(row: string[], headers: Headers<Name>): (Name | undefined)[] {
  const names = Object.keys(headers) as Name[];
  const keys = row.map(headerKey);
  // An exact name takes precedence over an alternative header, as "Employee ID" does over "ID".
  const exact = keys.map((key) => names.find((name) => headerKey(name) === key));
  return keys.map(
    (key, at) =>
      exact[at] ?? names.find((name) => !exact.includes(name) && key !== "" && headers[name].split(" ").includes(key)),
  );
}

function readUnder<Name extends string>(
  { rows, separator }: Sheet,
  headerAt: number,
  headers: Headers<Name>,
): Table<Name> {
  const header = (rows[headerAt] ?? []).map(plainCell);
  const names = namesIn(header, headers);
  const width = header.findLastIndex(Boolean) + 1;
  const unused = header.filter((title, at) => title && !names[at]);
  const table: Table<Name> = { rows: [], titles: header, unused, errors: [], separator };
  const duplicate = names.find((name, at) => name && names.indexOf(name) !== at);
  if (duplicate)
    throw tableRefusal([{ row: headerAt + 1, column: duplicate, why: "Two columns have this header. Remove one." }]);

  for (const [index, written] of rows.entries()) {
    const cells = written.map(plainCell);
    const isHeader = cells.length >= width && header.every((title, at) => title === (cells[at] ?? ""));
    if (index <= headerAt || isHeader || !cells.some(Boolean)) continue;
    const stray = separator && cells.slice(width).find(Boolean);
    if (stray) {
      const why = `"${stray}" stands under no header. Is there a separator inside a value that has no quotes around it?`;
      table.errors.push({ row: index + 1, column: `column ${cells.indexOf(stray, width) + 1}`, why });
      continue;
    }
    const named = Object.keys(headers).map((name) => [name, cells[names.indexOf(name as Name)] ?? ""]);
    table.rows.push({ row: index + 1, cells: Object.fromEntries(named) as Record<Name, string> });
  }
  return table;
}

/**
 * Finds the header row among titles, notes and other sheets, and returns the rows under it.
 * Returns null if no row has all the `required` columns.
 */
export function findTable<Name extends string>(
  sheets: Sheet[],
  headers: Headers<Name>,
  required: NoInfer<Name>[],
): Table<Name> | null {
  const found = sheets.flatMap((sheet) => {
    const isHeader = (row: string[]) => required.every((name) => namesIn(row, headers).includes(name));
    const headerAt = sheet.rows.slice(0, MAX_ROWS_ABOVE_HEADER).findIndex(isHeader);
    return headerAt < 0 ? [] : [readUnder(sheet, headerAt, headers)];
  });
  const filled = found.filter(({ rows, errors }) => rows.length + errors.length > 0);
  if (filled.length > 1 && !filled[0]?.separator)
    throw badTable("More than one sheet has these columns. Import one sheet at a time.");
  if (found.length > 0 && filled.length === 0) throw badTable("The file has a header, but no rows under it.");
  return filled[0] ?? null;
}

/** Returns an error that lists the columns missing from the most likely header row. */
export function noHeader<Name extends string>(
  sheets: Sheet[],
  headers: Headers<Name>,
  required: NoInfer<Name>[],
): Refusal {
  const tops = sheets.flatMap(({ rows }) => rows.slice(0, MAX_ROWS_ABOVE_HEADER));
  const lacking = tops.map((row) => required.filter((name) => !namesIn(row, headers).includes(name)));
  const [missing = required] = lacking.sort((a, b) => a.length - b.length);
  return badTable(`The file has no column ${missing.join(", ")}. It needs a header row with ${required.join(", ")}.`);
}
