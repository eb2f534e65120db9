// Works out who holds each card in a statement.
import { cardInWords, type Holder } from "@/domain/cards/card-line";
import { invalid } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { groupBy } from "@/domain/lists/group-by";
import { labelOf, personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { withoutCardNumbers } from "@/domain/statements/statement";
import { fold } from "@/domain/text/text";
import { read, write, type Db } from "@/infra/db/client";
import { personByKey, everyone, type Owner } from "@/infra/db/people-queries";
import { insertRows } from "@/infra/db/sql";
import { inSlices } from "@/infra/slices";
import { requireNoGain } from "../company/own-favour";
import { record } from "../history/record";

export interface Card {
  card: string;
  holder: string;
}

/** Ignores word order and titles: banks put the family name first or last, and may add a title. */
const nameKey = (name: string) =>
  (fold(name).match(/[\p{L}\p{N}]+/gu) ?? [])
    .filter((word) => !/^(mr|mrs|ms|miss|dr|herr|frau|mme)$/.test(word))
    .sort()
    .join(" ");

const keyOf = ({ card, holder }: Card) => `${card} ${nameKey(holder)}`;

async function knownPerson(db: Db, employeeId: string) {
  const person = await personByKey(db, personKey(employeeId));
  if (!person) throw invalid({ employee_id: `There is nobody with the id ${employeeId}. An admin can add them.` });
  return person;
}

/** Giving your own card to a colleague would make your purchases theirs to explain, and yours to set aside. */
async function requireOwnCardKept(db: Db, actor: Actor, moves: (Card & { personKey?: string })[]): Promise<void> {
  const people = await db.person.findMany({ where: { key: { in: [actor.key, ...(actor.makerKeys ?? [])] } } });
  const known = await db.cardHolder.findMany({ where: { personKey: { in: people.map(({ key }) => key) } } });
  const isTheirs = ({ card, holder }: Card, { key, name }: Pick<Owner, "key" | "name">) =>
    holder === ""
      ? known.some((one) => one.personKey === key && one.card === card)
      : nameKey(holder) === nameKey(name) ||
        personKey(holder) === key ||
        known.some((one) => one.personKey === key && one.holder === nameKey(holder) && [one.card, ""].includes(card));
  // A card that a colleague has already given to someone else, such as a namesake, stays so.
  const assigned = new Set(
    (await db.cardHolder.findMany({ where: { isAssigned: true } })).map(
      (one) => `${one.card} ${one.holder} ${one.personKey}`,
    ),
  );
  const isNew = (move: (typeof moves)[number]) => !assigned.has(`${keyOf(move)} ${move.personKey}`);
  const gainers = people.filter((person) =>
    moves.some((move) => move.personKey !== person.key && isNew(move) && isTheirs(move, person)),
  );
  await requireNoGain(
    db,
    actor,
    gainers.map(({ key }) => key),
    "give your own card to someone else",
  );
}

/** Returns a lookup of each line's cardholder, or else the cards that must be assigned to someone first. */
export async function holdersOf(actor: Actor, lines: Card[], employeeId?: string) {
  const cards = [...groupBy(lines, ({ card, holder }) => `${card} ${holder}`).values()].flatMap(([first]) =>
    first && (first.card || first.holder) ? { card: first.card, holder: first.holder } : [],
  );
  const people = await everyone(read());
  const stored = await read().cardHolder.findMany();
  const byKey = new Map(people.map((person) => [person.key, person]));
  const given = employeeId === undefined ? undefined : byKey.get((await knownPerson(read(), employeeId)).key);
  const names = new Set(cards.map(({ holder }) => nameKey(holder)).filter(Boolean));
  const byName = groupBy(names.size > 0 ? people : [], ({ name }) => nameKey(name));
  const byAddress = new Map(people.map((person) => [person.email, person]));
  const known = new Map(stored.map((one) => [`${one.card} ${one.holder}`, one]));
  // The person given with the import gets a single-card file. With several cards, assignments come first.
  function holderOf(card: Card): Owner | undefined {
    if (given && cards.length === 1) return given;
    const seen = [card, { ...card, holder: "" }, { ...card, card: "" }].map((one) => known.get(keyOf(one)));
    const assigned = seen.find((one) => one?.isAssigned);
    if (assigned || (given && names.size <= 1)) return assigned ? byKey.get(assigned.personKey) : given;
    const [named, namesake] = byName.get(nameKey(card.holder)) ?? [];
    const id = personKey(card.holder);
    return (namesake ? undefined : named) ?? byKey.get(id) ?? byAddress.get(id) ?? byKey.get(seen[0]?.personKey ?? "");
  }
  const owners = new Map(cards.map((card) => [`${card.card} ${card.holder}`, holderOf(card)]));
  const ownerOf = ({ card, holder }: Card) => owners.get(`${card} ${holder}`);
  const unassigned = cards.filter((card) => !ownerOf(card));
  if (unassigned.length > 0 || (cards.length === 0 && !given)) return { unassigned };
  if (given)
    await requireOwnCardKept(
      read(),
      actor,
      cards.map((card) => ({ ...card, personKey: ownerOf(card)?.key })),
    );

  const all = new Set(owners.values());
  const ofAccount = given ?? (all.size === 1 ? [...all][0] : undefined);
  const notes = cards.flatMap((card) => {
    const owner = ownerOf(card);
    const earlier = byKey.get(known.get(keyOf(card))?.personKey ?? "");
    return earlier && owner && earlier !== owner
      ? `The card ${cardInWords(card)} is known as that of ${labelOf(earlier)}, but these lines are for ${labelOf(owner)}.`
      : [];
  });
  if (given && all.size === 1 && cards.length > 1)
    notes.push(`All ${cards.length} cards of this file are for ${labelOf(given)}.`);
  const seen = new Map(cards.filter((card) => !known.has(keyOf(card))).map((card) => [keyOf(card), card]));
  return {
    ownerOf: (line: Card) => ownerOf(line) ?? ofAccount,
    notes,
    newCards: [...seen.values()].map((card) => ({
      card: card.card,
      holder: nameKey(card.holder),
      personKey: ownerOf(card)?.key ?? "",
    })),
  };
}

/** Remembers each new card with the person and the statement it was first imported for. */
export async function rememberCards(
  tx: Db,
  statementSeq: number,
  cards: (Card & { personKey: string })[],
): Promise<void> {
  const stored = await tx.cardHolder.findMany({ where: { card: { in: cards.map(({ card }) => card) } } });
  const isNew = ({ card, holder }: Card) => !stored.some((one) => one.card === card && one.holder === holder);
  await insertRows(
    tx,
    "CardHolder",
    cards.filter(isNew).map((card) => ({ ...card, isAssigned: false, statementSeq })),
  );
}

/** Applies to later imports only. Existing lines keep their cardholder. */
export async function assignCards(actor: Actor, holders: Holder[]): Promise<{ assigned: number }> {
  requirePermission(actor, "manage:cards");
  if (holders.some(({ card, holder }) => !card && !nameKey(holder)))
    throw invalid({ holders: "Give each card's last digits, or its holder's name." });
  for (const { employee_id: id } of holders) await knownPerson(read(), id);
  await requireOwnCardKept(
    read(),
    actor,
    holders.map((one) => ({ ...one, personKey: personKey(one.employee_id) })),
  );
  for await (const some of inSlices(holders, 50))
    await write(async (tx) => {
      for (const { employee_id: id, card, holder: written } of some) {
        const key = personKey(id);
        const holder = withoutCardNumbers(written);
        const which = { card, holder: nameKey(holder) };
        const update = { personKey: key, isAssigned: true };
        await tx.cardHolder.upsert({ where: { card_holder: which }, create: { ...which, ...update }, update });
        const changes = changesBetween({}, { card: cardInWords({ card, holder }) });
        await record(tx, actor, { subject: "person", subjectId: key, action: "card_assigned", changes });
      }
    });
  return { assigned: holders.length };
}
