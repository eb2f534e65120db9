// The flags that name a possible duplicate. Of each kind, an expense names the five twins that matter most.
import type { Status } from "@/domain/approvals/status";
import { groupBy } from "@/domain/lists/group-by";
import { KIND_OF, type Objection } from "@/domain/objections/objection";
import type { Db } from "@/infra/db/client";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { withSameFile, flagsNaming, twinFlagsOf, type Twin, type TwinFlag } from "@/infra/db/flag-queries";
import { touches, type Changed, type ChangedExpense, type Fact } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { withSameClaim } from "./same-claim";
import { withSamePaper, saveFingerprints } from "./same-paper";
import { flagRow, replaceFlags, type NewFlag } from "./save";

const MAX_NAMED = 5;

/** A twin that may be paid matters most, and a draft least: few people can see it. */
const PRIORITY: Status[] = ["approved", "pending_review", "rejected", "draft"];

const rankOf = ({ status }: Pick<Twin, "status">) => PRIORITY.indexOf(status);

const toName = (twins: Twin[]) => twins.toSorted((a, b) => rankOf(a) - rankOf(b) || a.seq - b.seq).slice(0, MAX_NAMED);

interface Comparison {
  dependsOn: Fact[];
  codeFor(row: ExpenseRow): Extract<Objection["code"], `same_${string}`>;
  /** Each of these has the expense as a twin too. */
  twinsOf(db: Db, row: ExpenseRow): Promise<Twin[]>;
}

const CLAIM_CODES = { receipt: "same_claim", mileage: "same_journey", per_diem: "same_days" } as const;

const COMPARISONS: Comparison[] = [
  { dependsOn: ["files"], codeFor: () => "same_file", twinsOf: withSameFile },
  { dependsOn: ["files", "readings"], codeFor: () => "same_paper", twinsOf: withSamePaper },
  {
    dependsOn: ["merchant", "amount", "currency", "expenseDate", "allowance", "owner"],
    codeFor: ({ kind }) => CLAIM_CODES[kind],
    twinsOf: withSameClaim,
  },
];

type Loaded = ChangedExpense & { row: ExpenseRow };

/** Computes the twins that each expense should name. A neighbour is searched again only if a sixth twin may enter its five. */
async function namesFor(
  unit: UnitOfWork,
  comparison: Comparison,
  { row, before }: Loaded,
  twins: Twin[],
  stored: Map<number, TwinFlag[]>,
): Promise<Map<number, Twin[]>> {
  const names = new Map([[row.seq, toName(twins)]]);
  const twinSeqs = new Set(twins.map(({ seq }) => seq));
  const hasDropped = before && rankOf(row) > rankOf(before);
  const toSearch: { seq: number }[] = [];
  for (const seq of new Set([...twinSeqs, ...stored.keys()].filter((one) => one !== row.seq))) {
    const named = stored.get(seq) ?? [];
    const others = named.filter((twin) => twin.seq !== row.seq);
    const losesPlace = others.length < named.length && (hasDropped || !twinSeqs.has(seq));
    if (losesPlace && named.length >= MAX_NAMED) toSearch.push({ seq });
    else names.set(seq, toName(twinSeqs.has(seq) ? [...others, row] : others));
  }
  for (const neighbour of await unit.withRows(toSearch))
    names.set(neighbour.seq, toName(await comparison.twinsOf(unit.tx, neighbour.row)));
  return names;
}

async function compare(unit: UnitOfWork, comparison: Comparison, changed: Loaded): Promise<void> {
  const { row, before } = changed;
  const code = comparison.codeFor(row);
  const kind = KIND_OF[code];
  const hasFlags = row.flags.some((flag) => flag.kind === kind);
  // The status only orders twins, so it matters only to an expense that has some.
  if (!touches(changed, [...comparison.dependsOn, "twins", "upgrade"]) && !(hasFlags && touches(changed, ["status"])))
    return;
  const twins = await comparison.twinsOf(unit.tx, row);
  if (twins.length === 0 && !hasFlags) return;

  const naming = before === null ? [] : (await flagsNaming(unit.tx, [row.seq])).filter((flag) => flag.kind === kind);
  const seqs = [row.seq, ...twins.map(({ seq }) => seq), ...naming.map(({ receiptSeq }) => receiptSeq)];
  const stored = groupBy(await twinFlagsOf(unit.tx, kind, [...new Set(seqs)]), ({ receiptSeq }) => receiptSeq);
  const stale: TwinFlag[] = [];
  const added: NewFlag[] = [];
  for (const [seq, wanted] of await namesFor(unit, comparison, changed, twins, stored)) {
    const named = stored.get(seq) ?? [];
    const lacks = (list: Twin[]) => (twin: Twin) => !list.some((other) => other.seq === twin.seq);
    stale.push(...named.filter(lacks(wanted)));
    added.push(...wanted.filter(lacks(named)).map((twin) => flagRow(seq, { code }, twin.seq)));
  }
  await replaceFlags(unit, stale, added);
}

export async function flagTwins(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  for (const changed of await unit.withRows(expenses)) {
    if (changed.before !== null && touches(changed, ["files", "readings"]))
      await saveFingerprints(unit.tx, changed.row);
    for (const comparison of COMPARISONS) await compare(unit, comparison, changed);
  }
}
