// A person's manager, stand-in and assistants.
import { invalid } from "@/domain/errors/errors";
import { personKey } from "@/domain/people/actor";
import type { PersonChange } from "@/domain/people/person";
import { findManagerCycle, cycleMessage } from "@/domain/people/reporting-lines";
import { superiorsOf } from "@/infra/db/approval-queries";
import type { Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";

export type Links = Pick<PersonChange, "manager" | "stand_in" | "stand_in_until" | "assistants">;

/** People seldom know a colleague's id, so an e-mail address is accepted too. */
async function keyOf(db: Db, field: string, named: string): Promise<string> {
  const key = personKey(named);
  const person =
    (await db.person.findUnique({ where: { key } })) ?? (await db.person.findUnique({ where: { email: key } }));
  if (!person) throw invalid({ [field]: `There is nobody with the id or address ${named}.` });
  return person.key;
}

async function managerOf(db: Db, { key }: Person, named: string): Promise<string> {
  const managerKey = await keyOf(db, "manager", named);
  const above = await superiorsOf(db, [managerKey]);
  const cycle = findManagerCycle(key, (one) => (one === key ? managerKey : above.get(one)?.managerKey));
  if (cycle) throw invalid({ manager: cycleMessage(cycle) });
  return managerKey;
}

async function standInOf(db: Db, person: Person, { stand_in: named, stand_in_until: until }: Links) {
  const standInKey = named === undefined ? person.standInKey : named && (await keyOf(db, "stand_in", named));
  const standInUntil = until === undefined ? person.standInUntil : until;
  if (standInKey === person.key) throw invalid({ stand_in: "Nobody can be their own stand-in." });
  if (named && !standInUntil) throw invalid({ stand_in_until: "Give the stand-in's last day." });
  if (until && !standInKey && named === undefined) throw invalid({ stand_in: "Say who stands in." });
  return standInKey && standInUntil ? { standInKey, standInUntil } : { standInKey: null, standInUntil: null };
}

export async function saveLinks(tx: Db, person: Person, links: Links): Promise<void> {
  const { manager, assistants } = links;
  const data = {
    managerKey: manager && (await managerOf(tx, person, manager)),
    ...(await standInOf(tx, person, links)),
  };
  await tx.person.update({ where: { key: person.key }, data });
  if (assistants === undefined) return;
  const keys = new Set<string>();
  for (const named of assistants ?? []) keys.add(await keyOf(tx, "assistants", named));
  if (keys.has(person.key)) throw invalid({ assistants: "Nobody can be their own assistant." });
  await tx.assistant.deleteMany({ where: { personKey: person.key } });
  await tx.assistant.createMany({ data: [...keys].map((assistantKey) => ({ assistantKey, personKey: person.key })) });
}
