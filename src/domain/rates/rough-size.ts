// Approximate units of each currency per US dollar in 2025. These serve plausibility checks, such as catching a
// misplaced decimal mark, and never convert money. Currencies with high inflation or several rates are omitted.
const CODES_BY_SIZE: [perDollar: number, codes: string][] = [
  [0.35, "BHD KWD OMR"],
  [0.8, "CHF EUR FKP GBP GIP JOD KYD SHP"],
  [1, "BMD BSD CUC PAB USD"],
  [1.4, "AUD BND CAD SGD"],
  [1.8, "ANG AWG AZN BAM BBD BGN BZD NZD XCG"],
  [2.6, "FJD GEL TND TOP WST XCD"],
  [3.7, "AED BYN ILS MYR PEN PGK PLN QAR RON SAR TMT"],
  [6.5, "BOB BRL CNY DKK GTQ HKD HRK LYD MOP SBD SVC TTD"],
  [10, "MAD NOK SEK TJS"],
  [16, "BWP ERN GHS LSL MDL MVR MXN NAD SCR SZL ZAR"],
  [25, "CZK HNL SLE STN ZMW"],
  [37, "MRU MUR NIO SRD THB TRY TWD UAH UYU"],
  [60, "AFN DOP EGP GMD MKD MZN PHP"],
  [95, "ALL BTN CVE INR KGS RSD RUB XPF"],
  [140, "BDT DJF DZD ETB HTG ISK JMD JPY KES LRD NPR VUV"],
  [270, "GYD LKR PKR"],
  [420, "AMD CRC HUF KMF KZT"],
  [580, "SOS XAF XOF"],
  [950, "AOA CLP"],
  [1400, "ARS IQD KRW MWK NGN RWF"],
  [3200, "BIF CDF COP MGA MMK MNT TZS UGX"],
  [4000, "KHR"],
  [8000, "GNF PYG"],
  [15_000, "IDR UZS"],
  [23_000, "LAK VND"],
  [90_000, "LBP"],
];

const SIZES = new Map(CODES_BY_SIZE.flatMap(([size, codes]) => codes.split(" ").map((code) => [code, size] as const)));

/** Returns the approximate exchange rate between two currencies, if it is known. */
export function roughRate(from: string, to: string): number | undefined {
  const of = SIZES.get(from);
  const into = SIZES.get(to);
  return of && into && into / of;
}

const SMALL_IN_DOLLARS = 50;

/** Amounts like a fare or a lunch are often equal by chance. `size` is in whole units. */
export const isSmall = (size: number, currency: string | null) =>
  Math.abs(size) * (roughRate(currency ?? "USD", "USD") ?? 1) < SMALL_IN_DOLLARS;
