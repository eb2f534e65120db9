// What kind of paper a text is, and which other papers it belongs with. It is worked out when papers are compared, so it
// also holds for files that an earlier release has read.
import { memoizeFor } from "../lists/memoize";
import { fold } from "../text/text";
import { decimalPlacesOf } from "./bill";
import type { Paper } from "./combine";
import { INVOICE_NUMBER } from "./documents";
import { labelOf } from "./labels";
import { numbersIn } from "./printed-amounts";
import type { Identity, PaperKind } from "./reading";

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
    title("(?:void(?:ed)?|cancell?ed) (?:sale|receipt|transaction|invoice)|(?:sale|receipt|transaction|invoice|payment) (?:void(?:ed)?|cancell?ed|declined)|declined|belegabbruch|zahlung abgelehnt|documento anulado"),
  ],
  ["training", /^\W*[*=#-] ?training ?[*=#-]\W*$/, /\btraining (?:mode|receipt|transaction)\b|\btrainings?(?:beleg|modus|buchung|bon)\b/],
  [
    "pro_forma",
    new RegExp(String.raw`\bpro[ -]?forma ?-?(?:invoice|rechnung)(?! ref)|\b(?:factur[ae]|fatt?ura) pro[ -]?forma|${title("pro[ -]?forma|quotation|quote|estimate|kostenvoranschlag|devis|presupuesto|preventivo").source}`),
    /\bzwischenrechnung\b|\bconsulta de mesa\b|\bpreconto\b|\bthis is not a (?:valid |sales )?receipt\b/,
  ],
  ["deposit", /\b(?:deposit|advance payment|down ?payment|prepayment) (?:invoice|receipt)\W*(?:$|no|nr|#|\S*\d\S*$)|\b(?:anzahlungs|abschlags)rechnung\b|\bfacture d.acompte\b/, null],
  ["correction", /\b(?:corrected|corrective|revised|amended|replacement) invoice\b|\bkorrekturrechnung\b|\bkorrigierte rechnung\b|\bfactur[ae] rectificativ[ae]\b/, null],
]; // prettier-ignore

const REPLACES = /\b(?:replaces|supersedes|corrects|correction (?:of|to)|ersetzt|korrektur (?:zur?|der)|annule et remplace|rectifica)\b[^\d\n]{0,30}?([a-z/-]*\d[a-z\d/-]*)(?![.,]?\d)/g; // prettier-ignore

const CARD_TERMINAL = /\b(?:auth(?:ori[sz]ation)?|approval) ?(?:code|no|#)|\b(?:customer|cardholder|merchant) copy\b|\bcard (?:slip|payment|sale)\b|\bapproved\b|\bterminal[ -]?id\b|\b[tm]id\b|\bkundenbeleg\b|\bkartenzahlung\b|\bticket client\b/; // prettier-ignore

interface Traits extends Identity {
  refersTo: string[];
  /** A card terminal's slip shows the payment, and no tax. */
  isCardSlip: boolean;
  /** The printed amount that a printed tip was added to, as a decimal. */
  beforeTip?: string;
  /** The total less the balance that is left to pay, as a decimal. */
  prepaid?: string;
}

const asKey = (number: string) => fold(number).replace(/[^\p{L}\p{N}]/gu, "");

function kindIn(rows: string[]): PaperKind | undefined {
  const top = rows.slice(0, TOP_ROWS);
  return SIGNS.find(
    ([, inTop, inAny]) => top.some((row) => inTop?.test(row)) || rows.some((row) => inAny?.test(row)),
  )?.[0];
}

function beforeTipIn(rows: string[], total: number, places: number): string | undefined {
  const printed = rows.flatMap((row) => numbersIn(row, places));
  return rows
    .filter((row) => labelOf(row) === "tip")
    .flatMap((row) => numbersIn(row, places))
    .filter((tip) => Number(tip) > 0 && Number(tip) < total / 2)
    .map((tip) => (total - Number(tip)).toFixed(places))
    .find((rest) => printed.includes(rest));
}

export const traitsOf = memoizeFor(({ text, amount, currency, details }: Paper): Traits => {
  const rows = text.split("\n", MAX_ROWS).map(fold);
  const places = decimalPlacesOf(currency);
  const total = Number(amount);
  const replaced = [...rows.join("\n").matchAll(REPLACES)].map(([, number = ""]) => number);
  const number =
    details.number || rows.map((row) => INVOICE_NUMBER.exec(row)?.[1]).find((one) => one && !replaced.includes(one));
  const balance = details.alsoTrue.find(
    (other) => (other.currency ?? currency) === currency && Number(other.amount) < total,
  );
  return {
    kind: details.kind ?? kindIn(rows) ?? (replaced.length > 0 ? "correction" : undefined),
    number: (number && asKey(number)) || undefined,
    refersTo: [...(details.refersTo ?? []), ...replaced].slice(0, MAX_REFERENCES).map(asKey),
    isCardSlip: !details.tax && rows.some((row) => CARD_TERMINAL.test(row)),
    beforeTip: beforeTipIn(rows, total, places),
    prepaid: balance && (total - Number(balance.amount)).toFixed(places),
  };
});
