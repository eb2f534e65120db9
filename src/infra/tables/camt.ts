import { XMLParser, XMLValidator } from "fast-xml-parser";
import { parseDate } from "@/domain/dates/typed-date";
import { negated } from "@/domain/money/arithmetic";
import { isCurrency } from "@/domain/money/currencies";
import { plainAmount } from "@/domain/statements/amounts";
import { withoutEntities } from "@/domain/statements/ofx";
import { BLANK_LINE, descriptionOf, lastDigits, type Context, type ReadStatement } from "@/domain/statements/statement";
import { badTable, tableRefusal, type CellError } from "@/domain/tables/table";
import { counted } from "@/domain/text/text";

/** Returns every node at a path such as "Acct/Id". */
const allAt = (node: unknown, path: string): unknown[] =>
  path
    .split("/")
    .reduce<unknown[]>(
      (nodes, name) =>
        nodes.flatMap((one): unknown => (one && typeof one === "object" && Reflect.get(one, name)) || []),
      [node],
    );

function textsAt(node: unknown, ...paths: string[]): string[] {
  const found = paths.flatMap((path) => [...allAt(node, path), ...allAt(node, `${path}/#text`)]);
  return found.flatMap((value) => (typeof value === "string" ? withoutEntities(value) : []));
}

const textAt = (node: unknown, ...paths: string[]) => textsAt(node, ...paths)[0] ?? "";

function originalOf(details: unknown, currency: string, sign: number) {
  const code = textAt(details, "AmtDtls/InstdAmt/Amt/Ccy");
  const size = isCurrency(code) && code !== currency && plainAmount(textAt(details, "AmtDtls/InstdAmt/Amt"), code);
  return size && size.ok && { originalAmount: size.value * sign, originalCurrency: code };
}

/**
 * Parses an ISO 20022 statement (camt.053), intraday report (camt.052) or notification (camt.054). Each entry becomes
 * one line, even if it is a batch.
 */
export function statementInCamt(xml: string, context: Context): ReadStatement {
  const check = XMLValidator.validate(xml);
  if (check !== true) throw badTable(`This XML is damaged or cut short, at line ${check.err.line}.`);
  const options = { ignoreAttributes: false, attributeNamePrefix: "", removeNSPrefix: true };
  const root: unknown = new XMLParser({ ...options, processEntities: false, parseTagValue: false }).parse(xml);
  const statements = ["BkToCstmrStmt/Stmt", "BkToCstmrAcctRpt/Rpt", "BkToCstmrDbtCdtNtfctn/Ntfctn"].flatMap((path) =>
    allAt(root, `Document/${path}`),
  );
  if (statements.length === 0) throw badTable("This XML is neither camt.053 nor OFX.");

  const entries = statements.flatMap((statement) => allAt(statement, "Ntry").map((entry) => ({ statement, entry })));
  const booked = entries.filter(({ entry }) => ["BOOK", ""].includes(textAt(entry, "Sts", "Sts/Cd")));
  const errors: CellError[] = [];
  const lines = booked.flatMap(({ statement, entry }, index) => {
    const currency = [textAt(entry, "Amt/Ccy"), textAt(statement, "Acct/Ccy"), context.currency ?? ""].find(isCurrency);
    const side = textAt(entry, "CdtDbtInd");
    const transactions = allAt(entry, "NtryDtls/TxDtls");
    const details = transactions.length === 1 ? transactions[0] : undefined;
    const posted = parseDate(textAt(entry, "BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm").slice(0, 10));
    const size = plainAmount(textAt(entry, "Amt"), currency ?? context.homeCurrency);
    const fault = (column: string, why: string) => errors.push({ row: index + 1, column, why });
    if (!posted.ok) fault("BookgDt", posted.why);
    if (!size.ok) fault("Amt", size.why);
    if (!["DBIT", "CRDT"].includes(side)) fault("CdtDbtInd", "This is neither DBIT nor CRDT.");
    if (!posted.ok || !size.ok) return [];

    const card = textAt(entry, "CardTx/Card/PlainCardData/PAN", "NtryDtls/TxDtls/CardTx/Card/PlainCardData/PAN");
    const isByCard = card !== "" || textAt(entry, "BkTxCd/Domn/Fmly/Cd") === "CCRD";
    const bought = parseDate(isByCard ? textAt(details, "RltdDts/AccptncDtTm", "RltdDts/TxDtTm").slice(0, 10) : "");
    const party = `RltdPties/${side === "DBIT" ? "Cdtr" : "Dbtr"}`;
    const texts = textsAt(details, `${party}/Nm`, `${party}/Pty/Nm`, "RmtInf/Ustrd", "AddtlTxInf");
    return {
      ...BLANK_LINE,
      date: bought.ok ? bought.value : posted.value,
      postedOn: bought.ok ? posted.value : "",
      description: descriptionOf([...texts, textAt(entry, "AddtlNtryInf")]),
      amount: side === "DBIT" ? size.value : negated(size.value),
      currency: currency ?? context.homeCurrency,
      ...originalOf(details, currency ?? context.homeCurrency, side === "DBIT" ? 1 : -1),
      card: lastDigits(card || textAt(statement, "Acct/Id/IBAN", "Acct/Id/Othr/Id")),
      reference: textAt(entry, "AcctSvcrRef"),
    };
  });
  if (errors.length > 0) throw tableRefusal(errors);
  const pending = entries.length - booked.length;
  return { layout: "camt", lines, notes: pending > 0 ? [`Left out, as not booked: ${counted(pending, "row")}.`] : [] };
}
