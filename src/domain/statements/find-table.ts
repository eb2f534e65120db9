// Finds the transaction table in a file, skipping the preamble and choosing among its sheets or possible separators.
import { MAX_ROWS_ABOVE_HEADER, badTable, plainCell, type Sheet } from "../tables/table";
import { writtenAmount } from "./amounts";
import { looksLikeDate } from "./days";
import { TITLES, wordsOf } from "./words";

export interface Row {
  /** The row number as a spreadsheet shows it. */
  number: number;
  cells: string[];
}

export interface StatementTable {
  preamble: string[][];
  /** This is empty in a file without a header. */
  header: string[];
  rows: Row[];
  isText: boolean;
}

const SAMPLE_ROWS = 300;

export const isRecord = (cells: string[]) =>
  cells.some(looksLikeDate) && cells.some((cell) => !looksLikeDate(cell) && writtenAmount(cell));

export function isHeader(cells: string[]): boolean {
  const titles = cells.map(wordsOf);
  const isMoney = (title: string) => [TITLES.amount, TITLES.debit].some((words) => words.test(title));
  const date = titles.findIndex((title) => TITLES.date.test(title));
  return (
    date >= 0 &&
    titles.some((title, at) => at !== date && isMoney(title)) &&
    !cells.some((cell) => looksLikeDate(cell) || writtenAmount(cell))
  );
}

const filled = (cells: string[] = []) => cells.filter(Boolean).length;

function locateTable({ rows }: Sheet) {
  const top = rows.slice(0, SAMPLE_ROWS).map((row) => row.map(plainCell));
  const records = top.filter(isRecord);
  const named = top.slice(0, MAX_ROWS_ABOVE_HEADER).findIndex(isHeader);
  if (named >= 0) return { top, headerAt: named, firstAt: named + 1, isNamed: true, records: records.length };
  // A preamble may have a date and a balance too, but in fewer cells.
  const usual = records.map(filled).sort((a, b) => a - b)[records.length >> 1] ?? 0;
  const firstAt = top.findIndex((cells) => isRecord(cells) && filled(cells) >= Math.min(usual, 3));
  const above = top.slice(0, Math.max(firstAt, 0)).findLastIndex(filled);
  const titles = top[above] ?? [];
  const isTitles = filled(titles) >= usual && !titles.some((cell) => looksLikeDate(cell) || writtenAmount(cell));
  return { top, headerAt: isTitles ? above : -1, firstAt, isNamed: false, records: records.length };
}

export function findStatementTable(sheets: Sheet[]): StatementTable {
  const found = sheets
    .map((sheet) => ({ sheet, ...locateTable(sheet) }))
    .filter(({ firstAt }) => firstAt >= 0)
    .sort((a, b) => Number(b.isNamed) - Number(a.isNamed) || b.records - a.records);
  const [best, next] = found;
  if (!best)
    throw badTable("The file has no rows with a date and an amount. A statement is OFX, camt.053, CSV or XLSX.");
  if (!best.sheet.separator && next?.records && next.isNamed === best.isNamed)
    throw badTable("More than one sheet has transactions. Import one sheet at a time.");
  const { sheet, top, headerAt, firstAt } = best;
  const header = top[headerAt] ?? [];
  const rows = sheet.rows
    .map((cells, index) => ({ number: index + 1, cells: cells.map(plainCell) }))
    .slice(firstAt)
    .filter(({ cells }) => cells.some(Boolean) && !(header[0] === cells[0] && header.join() === cells.join()));
  if (rows.length === 0) throw badTable("The file has a header, but no rows under it.");
  const preamble = top.slice(0, headerAt < 0 ? firstAt : headerAt);
  return { preamble, header, rows, isText: sheet.separator !== undefined };
}
