// Parses OFX, QFX and QBO.
// Banks close tags inconsistently, in both SGML and XML, so this scans for values instead of building a tree.
import { parseDate } from "../dates/typed-date";
import { negated } from "../money/arithmetic";
import { isCurrency } from "../money/currencies";
import { badTable, tableRefusal, type CellError } from "../tables/table";
import { plainAmount } from "./amounts";
import { BLANK_LINE, descriptionOf, lastDigits, type Context, type ReadStatement } from "./statement";

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: " " };

/** Some issuers name the card in each memo, as in "JANE DOE-81023". */
const CARD_IN_MEMO = /^(\p{Lu}[\p{Lu} .'-]+)-(\d{5})$/u;

export const withoutEntities = (text: string) =>
  text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|([a-z]+));/gi, (whole, code?: string, name?: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)).replace(/\p{Cs}/u, "") : (ENTITIES[name ?? ""] ?? whole),
  );

/** Returns the first non-empty value of each tag. */
function valuesIn(text: string): Map<string, string> {
  const values = new Map<string, string>();
  for (const [, tag = "", quoted, plain = ""] of text.matchAll(
    /<([\w.]+)>\s*(?:<!\[CDATA\[([^]{0,2000}?)\]\]>|([^<]*))/g,
  ))
    if (!values.get(tag.toUpperCase())) values.set(tag.toUpperCase(), (quoted ?? withoutEntities(plain)).trim());
  return values;
}

export function statementInOfx(text: string, context: Context): ReadStatement {
  if (!/<\/OFX>/i.test(text)) throw badTable("This OFX file is cut short. Download it again.");
  const statements = text.split(/<(?:CC|INV)?STMTRS>/i).slice(1);
  if (statements.length === 0) throw badTable("This OFX file holds no statement.");
  const errors: CellError[] = [];
  let row = 0;
  const lines = statements.flatMap((statement) => {
    const [head = "", ...parts] = statement.split(/<STMTTRN>/i);
    const account = valuesIn(head);
    const all = parts
      .map((part) => valuesIn(part.split(/<\/STMTTRN>|<\/BANKTRANLIST>/i)[0] ?? ""))
      .filter((values) => values.get("TRNTYPE")?.toUpperCase() !== "HOLD");
    // Debits are normally negative, but a few issuers write them as positive.
    const debits = all.filter((values) => values.get("TRNTYPE")?.toUpperCase() === "DEBIT");
    const isByType = debits.length > 0 && !debits.some((values) => values.get("TRNAMT")?.includes("-"));
    const hasCards = all.filter((values) => CARD_IN_MEMO.test(values.get("MEMO") ?? "")).length * 2 > all.length;
    return all.flatMap((values) => {
      row++;
      // Under CURRENCY the amount is in that currency. Under ORIGCURRENCY it has been converted.
      const codes = [values.has("CURRENCY") ? values.get("CURSYM") : "", account.get("CURDEF"), context.currency];
      const currency = codes.map((code) => code?.toUpperCase() ?? "").find(isCurrency) ?? context.homeCurrency;
      const dayOf = (tag: string) => parseDate(values.get(tag)?.replaceAll("-", "").slice(0, 8) ?? "");
      const posted = dayOf("DTPOSTED");
      const bought = dayOf("DTUSER");
      const signed = plainAmount(values.get("TRNAMT") ?? "", currency);
      const day = bought.ok ? bought : posted;
      if (!day.ok) errors.push({ row, column: "DTPOSTED", why: day.why });
      if (!signed.ok) errors.push({ row, column: "TRNAMT", why: signed.why });
      if (!day.ok || !signed.ok) return [];
      const isReceived = /^(CREDIT|DEP|DIRECTDEP|PAYMENT)$/i.test(values.get("TRNTYPE") ?? "") || signed.value < 0;
      const [memo, holder = "", card] = (hasCards && CARD_IN_MEMO.exec(values.get("MEMO") ?? "")) || [];
      return {
        ...BLANK_LINE,
        date: day.value,
        postedOn: bought.ok && posted.ok ? posted.value : "",
        description: descriptionOf([values.get("NAME"), memo ? "" : values.get("MEMO")]),
        amount: !isByType ? negated(signed.value) : isReceived ? negated(Math.abs(signed.value)) : signed.value,
        currency,
        card: lastDigits(card ?? account.get("ACCTID") ?? ""),
        holder: descriptionOf([holder]),
        reference: values.get("FITID") ?? "",
      };
    });
  });
  if (errors.length > 0) throw tableRefusal(errors);
  return { layout: "ofx", lines, notes: [] };
}
