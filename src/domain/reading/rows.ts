import { fold, toAsciiForms } from "../text/text";
import type { Region } from "./reading";

/** A run of text on one line. Coordinates refer to the upright, deskewed page, in any consistent unit. */
export interface Fragment {
  text: string;
  left: number;
  right: number;
  middle: number;
  height: number;
  /** OCR confidence from 0 to 1. It is exactly 1 for a PDF's text layer. */
  confidence: number;
  region: Region;
}

/** One printed row, from left to right. */
export interface Row {
  text: string;
  /** The text without case and accents. */
  plain: string;
  fragments: Fragment[];
  middle: number;
  height: number;
}

const MAX_ROW_LENGTH = 400;

function toRow(fragments: Fragment[]): Row {
  const text = fragments.map((fragment) => fragment.text).join(" ");
  const middle = fragments.reduce((sum, fragment) => sum + fragment.middle, 0) / fragments.length;
  const height = Math.max(...fragments.map((fragment) => fragment.height));
  return { text, plain: fold(text), fragments, middle, height };
}

/**
 * Returns a fragment's vertical distance from a row, in text heights.
 * Paper curls, so it is measured from the row's nearest fragment.
 */
function offset(fragment: Fragment, row: Fragment[]): number {
  const gapTo = (other: Fragment) => Math.max(other.left - fragment.right, fragment.left - other.right);
  const nearest = row.reduce((best, other) => (gapTo(other) < gapTo(best) ? other : best));
  const height = (fragment.height + nearest.height) / 2;
  const isStacked = gapTo(nearest) < -1.5 * height;
  return isStacked ? Infinity : Math.abs(fragment.middle - nearest.middle) / height;
}

/** Groups one page's fragments into rows, from the top down and each from left to right. */
export function inRows<One extends Fragment>(fragments: One[]): One[][] {
  const rows: One[][] = [];
  for (const fragment of fragments.toSorted((a, b) => a.middle - b.middle)) {
    const [nearest] = rows
      .slice(-3)
      .map((row) => ({ row, offset: offset(fragment, row) }))
      .sort((a, b) => a.offset - b.offset);
    if (nearest && nearest.offset < 0.6) nearest.row.push(fragment);
    else rows.push([fragment]);
  }
  return rows.map((row) => row.sort((a, b) => a.left - b.left));
}

export function toRows(page: Fragment[]): Row[] {
  const fragments = page
    .map((fragment) => ({ ...fragment, text: toAsciiForms(fragment.text.slice(0, MAX_ROW_LENGTH)) }))
    .filter((fragment) => fragment.text !== "");
  return inRows(fragments).map(toRow);
}
