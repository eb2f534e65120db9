import { parse } from "csv-parse/sync";

export const rowsOf = ({ bytes }) => parse(bytes, { columns: true, bom: true });

export const cents = (rows, column) => rows.reduce((sum, row) => sum + Math.round(row[column] * 100), 0);
