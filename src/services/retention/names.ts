// Removes a leaver's name once no accounting record refers to them.
import { namesWith } from "@/domain/expenses/fields";
import { changesSchema } from "@/domain/history/history";
import { OPERATOR, labelOf } from "@/domain/people/actor";
import { read, type Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { inSlices } from "@/infra/slices";
import { record } from "../history/record";
import { rewrite, without } from "../history/rewrite";
import { writePeople } from "../people/import-batches";
import { changesOf } from "../verify/finding";
import { writeThenPause } from "./pace";
import { reseal } from "./runs";

/** Their actions on other people's expenses and on pay runs count too, until those records are purged. */
async function isInBooks(db: Db, { key, employeeId }: Person): Promise<boolean> {
  const found = [
    await db.receipt.findFirst({ where: { ownerKey: key }, select: { seq: true } }),
    await db.cardLine.findFirst({ where: { personKey: key }, select: { id: true } }),
    await db.adjustment.findFirst({ where: { personKey: key }, select: { seq: true } }),
    await db.payee.findFirst({ where: { personKey: key }, select: { number: true } }),
    await db.historyEntry.findFirst({
      where: { actor: employeeId, subject: { in: ["receipt", "pay_run", "adjustment"] } },
      select: { seq: true },
    }),
  ];
  return found.some(Boolean);
}

const jsonEscaped = (text: string) => JSON.stringify(text).slice(1, -1);

async function removeName(person: Person): Promise<void> {
  const { key, employeeId, name } = person;
  const own = await read().historyEntry.findMany({ where: { subjectId: key, subject: "person" } });
  const names = [...new Set([name, ...own.flatMap((entry) => changesOf(entry).name?.to ?? [])])].map(String);
  // Some records hold a name and no id. If a colleague has that name too, they may be the colleague's.
  const namesakes = await read().person.findMany({ where: { name: { in: names }, key: { not: key } } });
  const uniqueNames = names.filter((one) => !namesakes.some((other) => other.name === one));
  const labels = names.map((one) => jsonEscaped(labelOf({ name: one, employeeId })));
  const unlabelled = (json: string) =>
    labels.reduce((text, label) => text.replaceAll(label, () => jsonEscaped(employeeId)), json);

  for (const { id, checklist } of await read().payRun.findMany({ select: { id: true, checklist: true } })) {
    const next = uniqueNames.reduce(
      (text, one) => text.replaceAll(`"by":${JSON.stringify(one)}`, () => `"by":${JSON.stringify(employeeId)}`),
      unlabelled(checklist ?? ""),
    );
    if (checklist && next !== checklist)
      await writeThenPause((tx) =>
        reseal(tx, id, () => tx.payRun.update({ where: { id }, data: { checklist: next } })),
      );
  }
  const named = { OR: [{ actor: employeeId }, ...labels.map((label) => ({ changes: { contains: label } }))] };
  const elsewhere = await read().historyEntry.findMany({ where: named, select: { seq: true } });
  for await (const some of inSlices(elsewhere, 200))
    await writeThenPause(async (tx) =>
      rewrite(
        tx,
        await tx.historyEntry.findMany({ where: { seq: { in: some.map(({ seq }) => seq) } } }),
        (content, entry) => ({
          ...content,
          actorName: entry.actor === employeeId ? employeeId : entry.actorName,
          // Leave an expense's own fields unchanged: the history must still match its row.
          changes: {
            ...content.changes,
            ...without(changesSchema.parse(JSON.parse(unlabelled(entry.changes))), [
              ...namesWith("isFreeText"),
              "notes",
              "name",
            ]),
          },
        }),
      ),
    );
  await writePeople(async ({ tx }) => {
    const entries = await tx.historyEntry.findMany({ where: { subjectId: key, subject: "person" } });
    await rewrite(tx, entries, (content) => ({ ...content, changes: without(content.changes, ["name"]) }));
    await tx.person.update({ where: { key }, data: { name: employeeId } });
    await tx.person.updateMany({ where: { bankEnteredBy: { in: uniqueNames } }, data: { bankEnteredBy: employeeId } });
    await tx.statement.updateMany({ where: { importedBy: { in: uniqueNames } }, data: { importedBy: employeeId } });
    await record(tx, OPERATOR, { subject: "person", subjectId: key, action: "name_removed" });
  });
}

/** Returns the erased people whose names are still stored. */
export async function namedLeavers(): Promise<Person[]> {
  const erased = await read().historyEntry.findMany({ where: { subject: "person", action: "erased" } });
  const where = { key: { in: erased.map(({ subjectId }) => subjectId) }, active: false, email: null };
  return (await read().person.findMany({ where })).filter(({ name, employeeId }) => name !== employeeId);
}

/** Returns the employee ids of the people whose names were removed. */
export async function removeLeaversNames(): Promise<string[]> {
  const ids = [];
  for (const person of await namedLeavers()) {
    if (await isInBooks(read(), person)) continue;
    await removeName(person);
    ids.push(person.employeeId);
  }
  return ids;
}
