// What kind of paper a text is, and which other papers it belongs with. It is worked out when papers are compared, so it
// also holds for files that an earlier release has read.
import { memoizeFor } from "../lists/memoize";
import { fold } from "../text/text";
import { decimalPlacesOf } from "./bill";
import type { Paper } from "./combine";
import { INVOICE_NUMBER } from "./documents";
import { labelOf } from "./labels";
import { numbersIn } from "./printed-amounts";
import type { PaperKind } from "./reading";

const TOP_ROWS = 12;
const MAX_ROWS = 300;
const MAX_REFERENCES = 10;

/** A row that says this and at most a number. Small print and items use the same words, but within a sentence. */
const title = (words: string) =>
  new RegExp(String.raw`^\W*(?:${words})(?: ?(?:no|nr|n°|number|#)?\W*[a-z]{0,4}-?[\d/-]+)?\W*$`);

/** Each kind's sign in the first rows, and in any row. */
const SIGNS: [PaperKind, top: RegExp | null, anywhere: RegExp | null][] = [
  [
    "cancelled",
    title("void(?:ed)?|cancell?ed|storniert|annule|anulad[oa]|annullato"),
    title("(?:void(?:ed)?|cancell?ed) (?:sale|receipt|transaction|invoice)|(?:your |this )?(?:sale|receipt|transaction|invoice|payment|order|booking) (?:(?:has been|was|is) )?(?:void(?:ed)?|cancell?ed|declined|failed|refunded|not (?:successful|completed))|declined|not approved|belegabbruch|zahlung (?:abgelehnt|fehlgeschlagen|nicht (?:erfolgt|moglich))|(?:vorgang|zahlung) abgebrochen|(?:bestellung|buchung) storniert|paiement refuse|transaction annulee|operacion (?:denegada|cancelada)|transazione negata|documento anulado"),
  ],
  ["training", /^\W{2,}training\W*$/, /\btraining (?:mode|receipt|transaction)\b|\b(?:trainings?|ubungs|test)(?:beleg|modus|buchung|bon)\b/],
  [
    "pro_forma",
    new RegExp(String.raw`\bpro[ -]?forma ?-?(?:invoice|rechnung)(?! ref)|\b(?:factur[ae]|fatt?ura) pro[ -]?forma|${title("pro[ -]?forma|quotation|quote|estimate|pre-?authori[sz]ation|delivery note|packing slip|angebot|lieferschein|vorautorisierung|kostenvoranschlag|devis|presupuesto|preventivo").source}`),
    /\bzwischenrechnung\b|\bconsulta de mesa\b|\bpreconto\b|(?:^\W*|\bthis is )not a (?:valid |sales )?receipt\b/,
  ],
  ["deposit", /\b(?:deposit|advance payment|down ?payment|prepayment) (?:invoice|receipt)\W*(?:$|no|nr|#|\S*\d\S*$)|\b(?:anzahlungs|abschlags)rechnung\b|\bfacture d.acompte\b/, null],
  ["correction", /\b(?:corrected|corrective|revised|amended|replacement) invoice\b|\bkorrekturrechnung\b|\bkorrigierte rechnung\b|\bfactur[ae] rectificativ[ae]\b/, null],
]; // prettier-ignore

const REPLACES = /\b(?:replaces|supersedes|corrects|correction (?:of|to)|ersetzt|korrektur (?:zur?|der)|annule et remplace|rectifica)\b[^\d\n]{0,30}?([a-z/-]*\d[a-z\d/-]*)(?![.,]?\d)/g; // prettier-ignore

const CARD_TERMINAL = /\b(?:auth(?:ori[sz]ation)?|approval) ?(?:code|no|#)|\b(?:customer|cardholder|merchant) copy\b|\bcard (?:slip|payment|sale)\b|\bapproved\b|\bterminal[ -]?id\b|\b[tm]id\b|\bkundenbeleg\b|\bkartenzahlung\b|\bticket client\b/; // prettier-ignore

const ORDER_NUMBER = /\b(?:order|confirmation|booking|reservation|bestell|buchungs|auftrags|commande) ?(?:number|nummer|no|nr|n°|id|ref(?:erence)?|code|#)[ .:#]*([a-z\d-]*\d[a-z\d-]*)/g; // prettier-ignore
const MIN_ORDER_NUMBER = 6;

const PREPAID =
  /\b(?:deposit|advance payment|down ?payment|prepa(?:id|yment)|already paid|anzahlung|bereits (?:be|ge)zahlt|vorauszahlung|acompte|anticipo)/;
const NOT_BORNE =
  /\b(?:refunded|direct bill(?:ed|ing)?|billed to (?:the )?company|cash ?back(?! earned)|barauszahlung|kostenubernahme)\b/;
const EARLIER_BILL =
  /\b(?:previous|prior|last|vorherige[rn]?|letzte[rn]?) (?:balance|bill|invoice|saldo|rechnung)|\b(?:brought|balance) forward|\bpast due|\bsaldovortrag|\bsolde (?:precedent|anterieur)|\bsaldo anterior/;
const EARLIER_PAYMENT = /\bpayments? received|\bzahlungseingang|\b(?:paiement|reglement) recu|\bpago recibido/;
const OWN_SHARE = /\b(?:your share|ihr anteil)\b/;

interface Traits {
  kind?: PaperKind;
  /** A file may hold several invoices. */
  numbers: string[];
  refersTo: string[];
  orderNumbers: string[];
  /** A card terminal's slip shows the payment, and no tax. */
  isCardSlip: boolean;
  /** These are decimals, like the next three. */
  printed: string[];
  /** The printed amount that a printed tip was added to. */
  beforeTip?: string;
  /** What the paper takes off its total as paid earlier. */
  prepaid: string[];
  /** What its holder bore, where the paper says that this is less than its total. */
  borne?: string;
  /** Its total without the unpaid balance of an earlier bill, if it has one. */
  newCharges?: string;
}

const asKey = (number: string) => fold(number).replace(/[^\p{L}\p{N}]/gu, "");

const keysIn = (text: string, pattern: RegExp) =>
  [...text.matchAll(new RegExp(pattern, "g"))].slice(0, MAX_REFERENCES).map(([, number = ""]) => asKey(number));

function kindIn(rows: string[]): PaperKind | undefined {
  const top = rows.slice(0, TOP_ROWS);
  return SIGNS.find(
    ([, inTop, inAny]) => top.some((row) => inTop?.test(row)) || rows.some((row) => inAny?.test(row)),
  )?.[0];
}

export const traitsOf = memoizeFor(({ text, amount, currency, details }: Paper): Traits => {
  const rows = text.split("\n", MAX_ROWS).map(fold);
  const plain = rows.join("\n");
  const places = decimalPlacesOf(currency);
  const total = Number(amount);
  const printed = rows.flatMap((row) => numbersIn(row, places));
  const lastAmounts = (isWanted: (row: string) => boolean) =>
    rows.filter(isWanted).flatMap((row) => numbersIn(row, places).slice(-1));
  const less = (part: string) => (total - Number(part)).toFixed(places);
  const restsOf = (parts: string[]) =>
    parts
      .filter((part) => Number(part) > 0)
      .map(less)
      .filter((rest) => printed.includes(rest) || Number(rest) === 0);
  const tips = rows.filter((row) => labelOf(row) === "tip").flatMap((row) => numbersIn(row, places));
  const balances = details.alsoTrue.filter(
    (other) => (other.currency ?? currency) === currency && Number(other.amount) < total,
  );
  const replaced = keysIn(plain, REPLACES);
  const numbers = keysIn(rows.filter((row) => !EARLIER_BILL.test(row)).join("\n"), INVOICE_NUMBER);
  const settled = lastAmounts((row) => EARLIER_PAYMENT.test(row));
  const carried = lastAmounts((row) => EARLIER_BILL.test(row)).filter((part) => !settled.includes(part));
  // "Replaces invoice 7" names that invoice once. A file that holds it too names it again.
  const isOwn = (number: string) =>
    numbers.filter((one) => one === number).length > replaced.filter((one) => one === number).length;
  return {
    kind: details.kind ?? kindIn(rows) ?? (replaced.length > 0 ? "correction" : undefined),
    numbers: details.number ? [asKey(details.number)] : [...new Set(numbers.filter(isOwn))],
    refersTo: [...(details.refersTo ?? []).map(asKey), ...replaced],
    orderNumbers: keysIn(plain, ORDER_NUMBER).filter((number) => number.length >= MIN_ORDER_NUMBER),
    isCardSlip: !details.tax && rows.some((row) => CARD_TERMINAL.test(row)),
    printed,
    beforeTip: restsOf(tips.filter((tip) => Number(tip) < total / 2))[0],
    prepaid: [...new Set([...balances.map((other) => less(other.amount)), ...lastAmounts((row) => PREPAID.test(row))])]
      .filter((part) => Number(part) > 0)
      .slice(0, MAX_REFERENCES),
    newCharges: restsOf(carried).find((rest) => Number(rest) > 0),
    borne: details.isRefund
      ? undefined
      : (restsOf(lastAmounts((row) => NOT_BORNE.test(row)))[0] ??
        lastAmounts((row) => OWN_SHARE.test(row)).find((share) => Number(share) < total)),
  };
});
