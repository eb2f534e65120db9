// The flags that name another expense. Of each kind, an expense names the five that matter most, and those that are answered.
import type { Status } from "@/domain/approvals/status";
import { groupBy } from "@/domain/lists/group-by";
import { papersOf, type Examined } from "@/domain/objections/examined";
import { isOpen } from "@/domain/objections/objection";
import { RULEBOOK } from "@/domain/objections/rulebook";
import { paperKeys } from "@/domain/reading/same-paper";
import { saleKeys } from "@/domain/reading/same-sale";
import type { Db } from "@/infra/db/client";
import { examinedBySeq, examinerOf } from "@/infra/db/examined-rows";
import { hasTwins, flagsNaming, twinFlagsOf, type TwinFlag } from "@/infra/db/flag-queries";
import { change, sql, insertRows } from "@/infra/db/sql";
import { candidateTwins } from "@/infra/db/twin-queries";
import { touches, type Fact, type Loaded, type Changed } from "../changes/facts";
import { UnitOfWork } from "../changes/unit-of-work";
import { REVIEWED } from "./reviews";
import { flagRow, saveFlags, type NewFlag } from "./save";

const MAX_NAMED = 5;

/** A twin that may be paid matters most, and a draft least: few people can see it. */
const PRIORITY: Status[] = ["approved", "pending_review", "rejected", "draft"];

const rankOf = ({ status }: { status: Status }) => PRIORITY.indexOf(status);

/** A flag, with the status of the expense that it names. */
type Named = NewFlag & Pick<TwinFlag, "otherSeq" | "status">;

export const COMPARED: Fact[] = [...REVIEWED, "allowance", "category", "readings"];

const fingerprintsOf = (expense: Examined) => [
  ...new Set(
    papersOf(expense).flatMap((paper) =>
      paper.pictureHash ? [...paperKeys(paper), ...saleKeys(paper, expense.ownerKey)] : [],
    ),
  ),
];

async function saveFingerprints(tx: Db, expense: Examined): Promise<void> {
  const { seq } = expense;
  await change(tx, sql`DELETE FROM "Fingerprint" WHERE "seq" = ${seq}`);
  await insertRows(
    tx,
    "Fingerprint",
    fingerprintsOf(expense).map((key) => ({ key, seq })),
  );
}

export const othersLike = async (db: Db, expense: Examined) =>
  examinedBySeq(db, await candidateTwins(db, expense, fingerprintsOf(expense)));

async function twinsOf(db: Db, expense: Examined): Promise<Named[]> {
  const others = await othersLike(db, expense);
  const statuses = new Map(others.map(({ seq, status }) => [seq, status]));
  return RULEBOOK.others(expense, others).map((objection) => ({
    ...flagRow(expense.seq, objection),
    otherSeq: objection.otherSeq,
    status: statuses.get(objection.otherSeq) ?? "draft",
  }));
}

/** An answered flag takes none of the five places, or answers could hide a sixth twin. */
function toName(twins: Named[], stored: TwinFlag[]): Named[] {
  const isAnswered = ({ otherSeq, code }: Named) =>
    stored.some((flag) => flag.otherSeq === otherSeq && flag.code === code && !isOpen(flag));
  const open = twins
    .filter((twin) => !isAnswered(twin))
    .sort((a, b) => rankOf(a) - rankOf(b) || a.otherSeq - b.otherSeq);
  const first = [...groupBy(open, ({ kind }) => kind).values()].flatMap((ofKind) => ofKind.slice(0, MAX_NAMED));
  return [...twins.filter(isAnswered), ...first];
}

const isFull = (named: TwinFlag[], kind: string) =>
  named.filter((flag) => flag.kind === kind && isOpen(flag)).length >= MAX_NAMED;

/** Updates the flags of an expense and of its twins. A twin is searched again only if a sixth may enter its five. */
async function compare(unit: UnitOfWork, expense: Examined, { row, before }: Loaded): Promise<void> {
  const { tx } = unit;
  const twins = await twinsOf(tx, expense);
  if (twins.length === 0 && !hasTwins(row)) return;

  const naming = before === null ? [] : await flagsNaming(tx, [row.seq]);
  const neighbours = new Set([...twins.map(({ otherSeq }) => otherSeq), ...naming.map(({ receiptSeq }) => receiptSeq)]);
  const stored = await twinFlagsOf(tx, [row.seq, ...neighbours]);
  const storedOf = groupBy(stored, ({ receiptSeq }) => receiptSeq);
  const twinsBySeq = groupBy(twins, ({ otherSeq }) => otherSeq);
  const wanted = toName(twins, storedOf.get(row.seq) ?? []);
  const hasDropped = before && rankOf(row) > rankOf(before);
  const toSearch: number[] = [];
  for (const seq of neighbours) {
    const named = storedOf.get(seq) ?? [];
    const ofThis = (twinsBySeq.get(seq) ?? []).map((twin) => ({
      ...twin,
      receiptSeq: seq,
      otherSeq: row.seq,
      status: row.status,
    }));
    const losesPlace = ({ otherSeq, kind }: TwinFlag) =>
      otherSeq === row.seq && isFull(named, kind) && (hasDropped || !ofThis.some((twin) => twin.kind === kind));
    if (named.some(losesPlace)) toSearch.push(seq);
    else wanted.push(...toName([...named.filter(({ otherSeq }) => otherSeq !== row.seq), ...ofThis], named));
  }
  for (const neighbour of await examinedBySeq(tx, toSearch))
    wanted.push(...toName(await twinsOf(tx, neighbour), storedOf.get(neighbour.seq) ?? []));
  await saveFlags(
    unit,
    stored,
    wanted.map(({ receiptSeq, otherSeq, kind, code, detail }) => ({ receiptSeq, otherSeq, kind, code, detail })),
  );
}

export async function flagTwins(unit: UnitOfWork, { expenses }: Changed): Promise<void> {
  // The status only orders twins, except that a rejected meal or per diem has none.
  const due = (await unit.withRows(expenses)).filter(
    (one) => touches(one, [...COMPARED, "twins", "upgrade"]) || hasTwins(one.row) || one.before?.status === "rejected",
  );
  const examine = await examinerOf(
    unit.tx,
    due.map(({ row }) => row),
  );
  for (const changed of due) {
    const expense = examine(changed.row);
    if (changed.before !== null && touches(changed, ["files", "readings", "owner", "upgrade"]))
      await saveFingerprints(unit.tx, expense);
    await compare(unit, expense, changed);
  }
}
