// ISO 4217 minor units, without funds and metals. Pinned, because stored amounts depend on them and `Intl` differs.
// Withdrawn codes stay: expenses outlive currencies.
const CODES_BY_MINOR_UNITS = {
  0: "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF",
  2: `AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BMD BND BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CNY COP
      CRC CUC CUP CVE CZK DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL GHS GIP GMD GTQ GYD HKD HNL HRK HTG HUF IDR ILS
      INR IRR JMD KES KGS KHR KPW KYD KZT LAK LBP LKR LRD LSL MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK MXN MYR MZN
      NAD NGN NIO NOK NPR NZD PAB PEN PGK PHP PKR PLN QAR RON RSD RUB SAR SBD SCR SDG SEK SGD SHP SLE SLL SOS SRD SSP
      STN SVC SYP SZL THB TJS TMT TOP TRY TTD TWD TZS UAH USD UYU UZS VED VES WST XCD XCG YER ZAR ZMW ZWG ZWL`,
  3: "BHD IQD JOD KWD LYD OMR TND",
};

const MINOR_UNITS = new Map(
  Object.entries(CODES_BY_MINOR_UNITS).flatMap(([digits, codes]) =>
    codes.split(/\s+/).map((code) => [code, Number(digits)] as const),
  ),
);

export const CURRENCIES = [...MINOR_UNITS.keys()].sort();

export const isCurrency = (code: string) => MINOR_UNITS.has(code);

export function minorUnits(currency: string): number {
  const digits = MINOR_UNITS.get(currency);
  if (digits === undefined) throw new Error(`Unknown currency ${currency}`);
  return digits;
}

// The symbols are in lower case, without dots.
const CODES_BY_SYMBOL: Record<string, string> = {
  $: `USD CAD AUD NZD SGD HKD TWD MXN ARS CLP COP UYU BRL BBD BMD BND BSD BZD CUP CVE DOP FJD GYD JMD KYD LRD MOP NAD
      NIO SBD SRD TTD XCD`,
  us$: "USD", $us: "USD", u$s: "USD", c$: "CAD NIO", ca$: "CAD", can$: "CAD", $ca: "CAD", a$: "AUD", au$: "AUD",
  nz$: "NZD", s$: "SGD", sg$: "SGD", hk$: "HKD", nt$: "TWD", mx$: "MXN", r$: "BRL", rd$: "DOP",
  "€": "EUR", euro: "EUR", euros: "EUR", "£": "GBP EGP FKP GIP LBP SHP SSP SYP", "e£": "EGP",
  "¥": "JPY CNY", "￥": "JPY CNY", "jp¥": "JPY", "cn¥": "CNY", 円: "JPY", yen: "JPY", 元: "CNY TWD", rmb: "CNY",
  "₩": "KRW KPW", "￦": "KRW KPW", 원: "KRW", "₹": "INR", rs: "INR PKR LKR NPR MUR SCR", "₨": "INR PKR LKR NPR MUR SCR",
  "₱": "PHP", p: "PHP BWP", "฿": "THB", บาท: "THB", "₫": "VND", đ: "VND", rp: "IDR", rm: "MYR", "₺": "TRY", tl: "TRY",
  "₪": "ILS", "₴": "UAH", грн: "UAH", "₽": "RUB", руб: "RUB", "₸": "KZT", "₾": "GEL", "₼": "AZN", "₦": "NGN",
  "₵": "GHS", "₡": "CRC", "₲": "PYG", "₮": "MNT", "₭": "LAK", "৳": "BDT", kr: "SEK NOK DKK ISK", dkr: "DKK",
  nkr: "NOK", skr: "SEK", fr: "CHF XAF XOF XPF", sfr: "CHF", cfa: "XAF XOF", fcfa: "XAF XOF", zł: "PLN", zl: "PLN",
  kč: "CZK", kc: "CZK", ft: "HUF", lei: "RON MDL", лв: "BGN", kn: "HRK", din: "RSD", r: "ZAR", "s/": "PEN",
  ksh: "KES", kd: "KWD", bd: "BHD", jd: "JOD", dh: "AED MAD", dhs: "AED MAD", sr: "SAR", qr: "QAR",
}; // prettier-ignore

const SYMBOLS = new Map(Object.entries(CODES_BY_SYMBOL).map(([symbol, codes]) => [symbol, codes.split(/\s+/)]));

/** Returns the currencies that a symbol or code can stand for, or an empty list if it is unknown. */
export function currenciesOfSign(sign: string): string[] {
  const plain = sign.replace(/[.\s]/g, "");
  if (isCurrency(plain.toUpperCase())) return [plain.toUpperCase()];
  return SYMBOLS.get(plain.toLowerCase()) ?? [];
}
