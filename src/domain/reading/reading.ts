/** A place on a page's preview, in shares of its width and height from the top left. Pages count from 1. */
export interface Region {
  page: number;
  x: number;
  y: number;
  width: number;
  height: number;
}

/** What was read from a receipt. A field is null where the reader is not sure. */
export interface Reading {
  merchant: string | null;
  /** "YYYY-MM-DD". */
  expenseDate: string | null;
  /** A plain decimal such as "18.45", with the currency's number of decimals where the currency is known. */
  amount: string | null;
  currency: string | null;
  /** The total is borne out by arithmetic or a second mention, well enough to tell a reviewer that a claim differs. */
  isTotalCertain: boolean;
  totalRegion: Region | null;
  /** All that was read, in reading order, one printed row a line. */
  text: string;
}
