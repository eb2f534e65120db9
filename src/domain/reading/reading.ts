/**
 * A rectangle on a page's preview, in fractions of its width and height from the top left. Pages are numbered from 1.
 */
export interface Region {
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

/**
 * `xml` is an e-invoice embedded in a PDF, `bare_xml` a standalone e-invoice, `code` a fiscal QR
 * code, and `mail` a mail's body.
 */
export const SOURCES = ["picture", "text", "code", "xml", "bare_xml", "mail"] as const;
export const UNSURE_FIELDS = ["merchant", "expense_date", "amount", "currency"] as const;
export const PLACED_FIELDS = ["merchant", "expense_date", "tax"] as const;

/** Papers of these kinds prove no purchase. A pro forma is also a quote, an order, or a table's bill before it is paid. */
export const VOID_KINDS = ["cancelled", "training", "pro_forma"] as const;
export type PaperKind = (typeof VOID_KINDS)[number] | "deposit" | "correction";

/** What an e-invoice or a fiscal code says of its own paper. */
export interface Identity {
  kind?: PaperKind;
  number?: string;
  /** The numbers of earlier invoices that it settles or replaces. */
  refersTo?: string[];
}

/** These are stored as JSON. Amounts are plain decimals. */
export interface Details extends Identity {
  source?: (typeof SOURCES)[number];
  tax: string | null;
  /** The receipt is for a refund. The amount and the tax are still unsigned. */
  isRefund: boolean;
  category: string | null;
  regions: Partial<Record<(typeof PLACED_FIELDS)[number], Region>>;
  unsure: (typeof UNSURE_FIELDS)[number][];
  /** The currencies that the printed symbol can stand for. Empty if the receipt does not indicate one. */
  currencies: string[];
  /**
   * Other amounts that may validly be claimed: the balance due, one of several invoices, or the
   * total in a second currency.
   */
  alsoTrue: { amount: string; currency: string | null }[];
  /** The other candidates for the total, if it is uncertain. */
  rivals: string[];
  /** The receipt has a tip line with no readable amount. */
  hasOpenTip: boolean;
  /** Set if the printed page disagrees with its XML or QR code. */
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

/** Parses stored details, with defaults for older readings that have none. */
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
  /**
   * Confidence in the total is high enough to flag any other claimed amount, even one that is printed on the receipt.
   */
  isTotalCertain: boolean;
  totalRegion: Region | null;
  /** The full text in reading order, with one line per printed row. */
  text: string;
  details: Details;
}

/** Adds a minus to the amount or tax of a refund. */
export const signedIn = ({ isRefund }: Pick<Details, "isRefund">, decimal: string | null) =>
  decimal && isRefund && Number(decimal) > 0 ? `-${decimal}` : decimal;
