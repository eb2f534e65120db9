// A minimal streaming XLSX writer. The libraries that can stream a workbook are no longer maintained.
import { inChunks } from "./download";
import { zipChunks, type ZipEntry } from "./zip";

/** A decimal is written as given, so it is never rounded through a float here. */
export type SheetCell = string | number | null | { decimal: string } | { day: string } | { instant: string };

export interface Worksheet {
  name: string;
  headers: string[];
  widths: number[];
  rows: AsyncIterable<SheetCell[]> | Iterable<SheetCell[]>;
}

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = "http://schemas.openxmlformats.org";
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
export const XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

/** A cell's style index is its format's index here plus two, for the plain and bold styles. */
const FORMATS = ["yyyy\\-mm\\-dd", "yyyy\\-mm\\-dd\\ hh:mm", "#,##0", "#,##0.0", "#,##0.00", "#,##0.000"];
const STYLE = { bold: 1, day: 2, instant: 3, wholeNumber: 4 };
const DAYS_TO_1970 = 25_569;

const STYLES = `${XML}<styleSheet ${MAIN}><numFmts count="${FORMATS.length}">${FORMATS.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`).join("")}</numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="${FORMATS.length + 2}"><xf/><xf fontId="1" applyFont="1"/>${FORMATS.map((_, at) => `<xf numFmtId="${164 + at}" applyNumberFormat="1"/>`).join("")}</cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

/** Excel would read "_x0041_" as an escape, and XML does not allow control characters. */
const escaped = (text: string) =>
  text
    .replace(/(?![\t\n])[\p{Cc}\ufffe\uffff]/gu, "")
    .replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_")
    .replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const columnName = (index: number): string =>
  (index >= 26 ? columnName(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26));

function cellXml(cell: SheetCell, place: string, isHeader: boolean): string {
  const number = (value: string | number, style: number) => `<c r="${place}" s="${style}"><v>${value}</v></c>`;
  const serial = (iso: string) => Date.parse(iso) / 86_400_000 + DAYS_TO_1970;
  if (cell === null || cell === "") return "";
  if (typeof cell === "string")
    return `<c r="${place}" s="${isHeader ? STYLE.bold : 0}" t="inlineStr"><is><t xml:space="preserve">${escaped(cell)}</t></is></c>`;
  if (typeof cell === "number") return number(cell, 0);
  if ("decimal" in cell) return number(cell.decimal, STYLE.wholeNumber + (cell.decimal.split(".")[1]?.length ?? 0));
  return "day" in cell ? number(serial(cell.day), STYLE.day) : number(serial(cell.instant), STYLE.instant);
}

async function* sheetXml({ headers, widths, rows }: Worksheet): AsyncIterable<Uint8Array | string> {
  let count = 0;
  const rowXml = (cells: SheetCell[]) =>
    `<row r="${++count}">${cells.map((cell, at) => cellXml(cell, columnName(at) + count, count === 1)).join("")}</row>`;
  const head = `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>
<cols>${widths.map((width, at) => `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1"/>`).join("")}</cols><sheetData>${rowXml(headers)}`;
  yield* inChunks(head, rows, rowXml);
  yield `</sheetData><autoFilter ref="A1:${columnName(headers.length - 1)}${count}"/></worksheet>`;
}

const relations = (targets: [type: string, target: string][]) =>
  `${XML}<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets.map(([type, target], at) => `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join("")}</Relationships>`;

/** Sheets are written in order, so a later sheet can use totals collected while writing an earlier one. */
export function xlsxChunks(sheets: Worksheet[]): AsyncIterable<Uint8Array> {
  const parts = sheets.map((_, at): [string, string] => ["worksheet", `worksheets/sheet${at + 1}.xml`]);
  parts.push(["styles", "styles.xml"]);
  const override = ([type, target]: [string, string]) =>
    `<Override PartName="/xl/${target}" ContentType="${XLSX_TYPE.replace(/sheet$/, type)}+xml"/>`;
  const texts = {
    "[Content_Types].xml": `${XML}<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${override(["sheet.main", "workbook.xml"])}${parts.map(override).join("")}</Types>`,
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `${XML}<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets>${sheets.map(({ name }, at) => `<sheet name="${name}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations(parts),
    "xl/styles.xml": STYLES,
  };
  const entries: ZipEntry[] = Object.entries(texts).map(([name, text]) => ({ name, content: [text] }));
  return zipChunks([
    ...entries,
    ...sheets.map((sheet, at) => ({ name: `xl/worksheets/sheet${at + 1}.xml`, content: sheetXml(sheet) })),
  ]);
}
