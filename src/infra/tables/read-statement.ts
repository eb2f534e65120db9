import { isUtf8 } from "node:buffer";
import { statementInSheets } from "@/domain/statements/from-table";
import { statementInOfx } from "@/domain/statements/ofx";
import {
  MAX_STATEMENT_LINES,
  type Context,
  type OpenQuestions,
  type ReadStatement,
} from "@/domain/statements/statement";
import { badTable } from "@/domain/tables/table";
import { counted } from "@/domain/text/text";
import { sha256 } from "../tokens";
import { statementInCamt } from "./camt";
import { openTable, type TableFile } from "./sheets";

/** Returns the code page declared in an OFX or XML header. It is ignored for valid UTF-8, where it is often wrong. */
function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, 500)).toString("latin1");
  const [, page, name] = /CHARSET:\s*(125\d)|encoding="(iso-8859-\d\d?|windows-125\d)"/i.exec(head) ?? [];
  if (isUtf8(bytes) || !/OFXHEADER|<\?xml/.test(head) || head.startsWith("PK")) return undefined;
  return name ?? `windows-${page ?? 1252}`;
}

export async function statementIn(file: TableFile & Context): Promise<ReadStatement | OpenQuestions> {
  if (Buffer.from(file.bytes.subarray(0, 5)).toString() === "%PDF-")
    throw badTable("A PDF is not read as a statement. Download it from the bank as CSV, OFX or camt.053.");
  const { sheets, xml, note } = await openTable({ ...file, encoding: file.encoding ?? declaredEncoding(file.bytes) });
  const statement = !xml
    ? statementInSheets(sheets, file)
    : /<OFX[\s>]/i.test(xml.slice(0, 5000))
      ? statementInOfx(xml, file)
      : statementInCamt(xml, file);
  if ("questions" in statement) return statement;
  if (statement.lines.length > MAX_STATEMENT_LINES)
    throw badTable(`A statement can have at most ${counted(MAX_STATEMENT_LINES, "line")}.`);
  // Some banks put the card number in their transaction ids, so store only a short hash of each.
  for (const line of statement.lines) line.reference &&= sha256(line.reference).slice(0, 10);
  return { ...statement, notes: note ? [note, ...statement.notes] : statement.notes };
}
