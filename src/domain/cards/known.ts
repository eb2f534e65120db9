// Deduplicates a statement's lines against those imported earlier.
import type { StatementLine } from "../statements/statement";
import { nameSimilarity, wordsOfName } from "./descriptor";

type Compared = Omit<StatementLine, "holder"> & { personKey: string | null };

const differ = (a: string, b: string) => a !== "" && b !== "" && a !== b;

const keysOf = ({ personKey, amount, currency, date, postedOn }: Compared) =>
  [date, postedOn || date].map((day) => `${personKey} ${amount} ${currency} ${day}`);

/**
 * A different export format may describe the same line differently, and may use the posting date for the purchase date.
 */
function looksSame(line: Compared, old: Compared, isSameLayout: boolean): boolean {
  if (isSameLayout)
    return line.date === old.date && !differ(line.postedOn, old.postedOn) && line.description === old.description;
  if (![old.date, old.postedOn].includes(line.date) && line.postedOn !== old.date) return false;
  const a = wordsOfName(line.description);
  const b = wordsOfName(old.description);
  return line.description === old.description || Math.max(nameSimilarity(a, b), nameSimilarity(b, a)) >= 0.6;
}

/**
 * Returns each line's stored duplicate, if any.
 * A stored line is matched only once, so two identical purchases stay two.
 */
export async function findDuplicateLines<Old extends Compared & { layout: string }>(
  lines: Compared[],
  stored: Old[],
  layout: string,
  inSlices: <Item>(items: Item[]) => AsyncIterable<Item[]>,
) {
  const byDay = new Map<string, Old[]>();
  for await (const some of inSlices(stored))
    for (const old of some)
      for (const key of new Set(keysOf(old))) if (!byDay.get(key)?.push(old)) byDay.set(key, [old]);
  const known = lines.map((): Old | undefined => undefined);
  const used = new Set<Old>();
  async function pair(isSame: (line: Compared, old: Old) => boolean) {
    const found = new Map<number, Old>();
    for await (const some of inSlices(stored.length > 0 ? [...lines.entries()] : []))
      for (const [at, line] of some.filter(([place]) => !known[place])) {
        const near = keysOf(line).flatMap((key) => byDay.get(key) ?? []);
        const old = near.find((one) => !used.has(one) && !differ(line.card, one.card) && isSame(line, one));
        if (!old) continue;
        used.add(old);
        found.set(at, old);
      }
    return found;
  }
  const keep = (found: Map<number, Old>) => found.forEach((old, at) => (known[at] = old));
  const hasOtherId = (line: Compared, old: Old) => old.layout === layout && differ(line.reference, old.reference);

  const byId = await pair(
    (line, old) => old.layout === layout && line.reference !== "" && line.reference === old.reference,
  );
  keep(byId);
  keep(await pair((line, old) => !hasOtherId(line, old) && looksSame(line, old, old.layout === layout)));
  // Some banks assign new ids in each download.
  // Assume so if several lines recur under new ids, and more than kept theirs.
  const renumbered = await pair((line, old) => hasOtherId(line, old) && looksSame(line, old, true));
  if (renumbered.size > Math.max(1, byId.size)) keep(renumbered);
  return known;
}
