// Separates a table's transactions from its balance, total and pending rows.
import type { CellError } from "../tables/table";
import { writtenAmount } from "./amounts";
import type { Column, Money, OtherColumns } from "./columns";
import { looksLikeDate } from "./days";
import { isHeader, type Row, type StatementTable } from "./find-table";
import { ROWS, TITLES, wordsOf } from "./words";

export interface Entry extends Row {
  texts: string[];
}

/** A dash may fill the column that a row does not use. */
export const isEmpty = (cell = "") => /^[-–—]*$/.test(cell);

export function entriesOf(table: StatementTable, dates: Column[], money: Money, other: OtherColumns) {
  const amounts = Object.values<Column | undefined>(money).flatMap((column) => column ?? []);
  const states = other.texts.filter(({ title }) => !title || TITLES.status.test(title));
  // If most rows have a posting date, a row without one is still pending.
  const booking = dates
    .slice(1)
    .find(({ title, sample }) => TITLES.posted.test(title) && sample.filter(Boolean).length * 2 >= sample.length);
  const widths = table.rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  const width = Math.max(table.header.findLastIndex(Boolean) + 1, 0) || (widths[widths.length >> 1] ?? 0);
  const usualWidth = Math.max(table.header.length, widths[(widths.length - 1) >> 1] ?? 0);

  const [entries, errors]: [Entry[], CellError[]] = [[], []];
  let [pending, last]: [number, Entry | undefined] = [0, undefined];
  const { balance } = other;
  const balances: string[] = [];
  for (const [place, { number, cells }] of table.rows.entries()) {
    const cell = ({ at }: Column) => cells[at] ?? "";
    const fault = (column: string, why: string) => errors.push({ row: number, column, why });
    const texts = other.descriptions.map(cell);
    const words = texts.map(wordsOf);
    const hasDay = dates.some((column) => /\d/.test(cell(column)));
    const hasMoney = amounts.some((column) => (hasDay ? !isEmpty(cell(column)) : writtenAmount(cell(column))));
    const previous: Entry | undefined = last;
    last = undefined;

    if (!hasDay && !hasMoney) {
      if (isHeader(cells)) fault("header", "Another table starts here. Import one at a time.");
      // Some banks continue a description on the next row.
      else if (previous && !dates.some(cell) && previous.number === number - 1) previous.texts.push(...texts);
    } else if (words.some((text) => ROWS.balance.test(text))) {
      if (hasDay && hasMoney) balances.push(`${texts.join(" ").trim()} (row ${number})`);
    } else if (
      [...states, ...dates].some((column) => !/\d/.test(cell(column)) && ROWS.unbooked.test(wordsOf(cell(column)))) ||
      /^pending ?[-:*]/i.test(texts[0] ?? "") ||
      (hasDay && booking && isEmpty(cell(booking)))
    )
      pending++;
    else if (!dates.some((column) => looksLikeDate(cell(column))) && ROWS.total.test(wordsOf(cells.join(" "))))
      continue;
    else if (!hasDay && !cells.some((one) => /\p{L}{4}/u.test(one))) continue;
    else if (
      table.isText &&
      (cells.slice(width).some(Boolean) || (table.header.length > 0 && cells.length > usualWidth))
    )
      fault(
        `column ${cells.length}`,
        "This row has too many cells. Is there a separator inside a value without quotes?",
      );
    else if (hasMoney) entries.push((last = { number, cells, texts }));
    else if (!dates.some((column) => looksLikeDate(cell(column)))) continue;
    else if (other.original && cell(other.original)) pending++;
    // A row with no amount and an unchanged balance is only a notice.
    else if (!balance || ![-1, 1].some((step) => table.rows[place + step]?.cells[balance.at] === cell(balance)))
      fault(amounts[0]?.name ?? "amount", "This row has no amount.");
  }
  return { entries, errors, pending, balances };
}
