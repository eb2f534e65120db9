// Decodes the fiscal QR codes that tax authorities require on receipts. A URL in a code is parsed, never fetched.
import { dayIn, fullYear, toDay } from "../dates/calendar";
import { sum } from "../money/arithmetic";
import type { StructuredData } from "./exact";
import type { PaperKind } from "./reading";

type Decoder = (code: string) => Omit<StructuredData, "source"> | null;

/** Parses an amount into thousandths. Returns NaN if it is invalid. */
const valueOf = (text = "") =>
  /^-?\d{1,10}(?:[.,]\d{1,3})?$/.test(text) ? Math.round(Number(text.replace(",", ".")) * 1000) : NaN;

const dayOf = (year = "", month = "", day = "") => toDay(fullYear(year), Number(month), Number(day));

/** Converts a time with an offset to the shop's time zone. A time without one is already local. */
function dayAt(time: string, zone: string): string | null {
  if (/(?:Z|[+-]\d\d:\d\d)$/.test(time) && !Number.isNaN(Date.parse(time))) return dayIn(new Date(time), zone);
  return dayOf(...(/^(\d{4})-(\d\d)-(\d\d)/.exec(time)?.slice(1) ?? []));
}

/** Tills round tax in their own ways, so the tax computed here is used only if none is printed. */
function fromGross(sums: string[], rates: number[]) {
  const gross = sums.map(valueOf);
  const taxes = gross.map(
    (one, place) => 10 * Math.round((one * (rates[place] ?? NaN)) / (100 + (rates[place] ?? 0)) / 10),
  );
  return {
    total: sums.length === 5 ? sum(gross) : NaN,
    likelyTax: sum(taxes.filter((_, place) => gross[place] !== 0)),
  };
}

/** Only a `Beleg` is a sale. */
function germanKind(kind: string): PaperKind | undefined {
  if (kind === "Beleg") return undefined;
  return kind === "AVTraining" ? "training" : /storno|abbruch/.test(kind) ? "cancelled" : "pro_forma";
}

const germany: Decoder = (code) => {
  const [version, , , data = "", , , start = "", end = ""] = code.split(";");
  const [kind = "", sums = "", payments = ""] = data.split("^");
  if (version !== "V0") return null;
  // A tip or a redeemed voucher makes the amount paid differ from the sales total.
  const paid = sum(payments.split("_").map((one) => (one.split(":").length === 2 ? valueOf(one.split(":")[0]) : NaN)));
  const day = dayAt(end || start, "Europe/Berlin");
  return {
    ...fromGross(sums.split("_"), [19, 7, 10.7, 5.5, 0]),
    payable: paid,
    day,
    currency: "EUR",
    kind: germanKind(kind),
  };
};

const austria: Decoder = (code) => {
  const [, version = "", , , time = "", ...sums] = code.split("_");
  if (!version.startsWith("R1-AT")) return null;
  // In place of the till's running total, a training receipt has "TRA" in base64.
  const kind = sums[5] === "VFJB" ? "training" : undefined;
  return { ...fromGross(sums.slice(0, 5), [20, 10, 13, 0]), day: dayAt(time, "Europe/Vienna"), currency: "EUR", kind };
};

/** Invoices, credit and debit notes, and receipts for a payment. The other types are working and transport documents. */
const PORTUGUESE_SALES = ["FT", "FS", "FR", "NC", "ND", "RC", "RG"];

const portugal: Decoder = (code) => {
  const fields = new Map(code.split("*").map((field) => [field.split(":")[0], field.slice(field.indexOf(":") + 1)]));
  if (!code.startsWith("A:")) return null;
  const kind =
    fields.get("E") === "A" ? "cancelled" : PORTUGUESE_SALES.includes(fields.get("D") ?? "") ? undefined : "pro_forma";
  const sign = fields.get("D") === "NC" ? -1 : 1;
  const day = dayOf(...(/^(\d{4})(\d\d)(\d\d)$/.exec(fields.get("F") ?? "")?.slice(1) ?? []));
  return { total: sign * valueOf(fields.get("O")), tax: sign * valueOf(fields.get("N")), day, currency: "EUR", kind };
};

const saudiArabia: Decoder = (code) => {
  if (!/^A[Q-Za-f][A-Za-z\d+/]{22,}={0,2}$/.test(code) || code.length % 4 > 0) return null;
  const bytes = Uint8Array.from(atob(code), (character) => character.charCodeAt(0));
  const fields = new Map<number | undefined, string>();
  for (let at = 0; at + 1 < bytes.length; at += 2 + (bytes[at + 1] ?? 0))
    fields.set(bytes[at], new TextDecoder().decode(bytes.subarray(at + 2, at + 2 + (bytes[at + 1] ?? 0))).trim());
  // Tills label their local time as UTC, so the date is used without conversion.
  const day = dayAt(fields.get(3)?.slice(0, 10) ?? "", "Asia/Riyadh");
  const [total, tax] = [4, 5].map((tag) =>
    valueOf(
      fields
        .get(tag)
        ?.replace(/,(?=\d{3})/g, "")
        .replace(/(?<=\.\d{3})\d+$/, ""),
    ),
  );
  return { merchant: fields.get(1), total: total ?? NaN, tax, day, currency: "SAR" };
};

const spain: Decoder = (code) => {
  const query = new URLSearchParams(/^https?:\/\/[^?]+\?(.*)/.exec(code)?.[1]);
  const ticketBai = /^TBAI-\w{9}-(\d\d)(\d\d)(\d\d)-/.exec(query.get("id") ?? "");
  const verifactu = query.has("nif") ? /^(\d\d)-(\d\d)-(\d{4})$/.exec(query.get("fecha") ?? "") : null;
  const [, day, month, year] = ticketBai ?? verifactu ?? [];
  if (!year) return null;
  return {
    total: valueOf(query.get(ticketBai ? "i" : "importe") ?? ""),
    day: dayOf(year, month, day),
    currency: "EUR",
  };
};

/** Decodes a fiscal QR code. Returns null for any other code. */
export function fiscalCodeIn(code: string): StructuredData | null {
  const found = [germany, austria, portugal, saudiArabia, spain]
    .map((decode) => decode(code.trim()))
    .find((one) => one?.total);
  return found ? { ...found, source: "code" } : null;
}
