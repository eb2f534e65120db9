/** A place on a page's preview, in shares of its width and height from the top left. Pages count from 1. */
export interface Region {
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

/** `xml` is an e-invoice inside a PDF, `bare_xml` one with no page of its own, `code` a fiscal QR code, and `mail` a mail's text. */
export const SOURCES = ["picture", "text", "code", "xml", "bare_xml", "mail"] as const;
export const UNSURE_FIELDS = ["merchant", "expense_date", "amount", "currency"] as const;
export const PLACED_FIELDS = ["merchant", "expense_date", "tax"] as const;

/** These are stored as JSON. Amounts are plain decimals. */
export interface Details {
  source?: (typeof SOURCES)[number];
  tax: string | null;
  /** The paper says that money came back. The amount and the tax are still given without a sign. */
  isRefund: boolean;
  category: string | null;
  regions: Partial<Record<(typeof PLACED_FIELDS)[number], Region>>;
  unsure: (typeof UNSURE_FIELDS)[number][];
  /** The currencies that the printed sign can stand for. It is empty where the paper does not show that. */
  currencies: string[];
  /** Other sums that are true of the paper: what is left to pay, one of several invoices, a second currency. */
  alsoTrue: { amount: string; currency: string | null }[];
  /** The other amounts that may be the total, where that is not certain. */
  rivals: string[];
  /** The paper has a line for a tip, on which nothing could be read. */
  hasOpenTip: boolean;
  /** What the page shows, where its XML or its QR code says something else. */
  conflict?: { field: "total" | "currency" | "date"; printed: string; exact: string };
  hasUnknownScript: boolean;
}

const NO_DETAILS: Details = {
  tax: null,
  isRefund: false,
  category: null,
  regions: {},
  unsure: [],
  currencies: [],
  alsoTrue: [],
  rivals: [],
  hasOpenTip: false,
  hasUnknownScript: false,
};

/** A reading that an earlier release made has none. */
export const detailsIn = (stored: string | null): Details => ({
  ...NO_DETAILS,
  ...(JSON.parse(stored ?? "{}") as Partial<Details>),
});

/** What was read from a receipt. A field is null where the reader cannot tell. */
export interface Reading {
  merchant: string | null;
  /** "YYYY-MM-DD". */
  expenseDate: string | null;
  /** A plain decimal such as "18.45", with the currency's number of decimals where the currency is known. */
  amount: string | null;
  currency: string | null;
  /** The total is so likely that any other claim is pointed out, even one that stands on the paper. */
  isTotalCertain: boolean;
  totalRegion: Region | null;
  /** All that was read, in reading order, one printed row a line. */
  text: string;
  details: Details;
}

/** A refund's amount or tax with its minus. */
export const signedIn = ({ isRefund }: Pick<Details, "isRefund">, decimal: string | null) =>
  decimal && isRefund && Number(decimal) > 0 ? `-${decimal}` : decimal;
