// Notices that tell a person when someone else has changed their access or bank details.
import { groupBy } from "@/domain/lists/group-by";
import { keyOfRecorded, type Actor } from "@/domain/people/actor";
import { read, type Db } from "@/infra/db/client";
import { presentEntry } from "../history/record";

const RECENT_DAYS = 30;

const recently = () => ({ gt: new Date(Date.now() - RECENT_DAYS * 86_400_000) });

/**
 * Returns a lookup of each person's recently replaced e-mail addresses. Bank change alerts go to those too, or an
 * attacker could change the address first and divert the alert.
 */
export async function loadFormerAddresses(db: Db, key?: string): Promise<(key: string) => string[]> {
  const rows = await db.historyEntry.findMany({
    where: { subject: "person", subjectId: key, action: "changed", at: recently() },
  });
  const byPerson = groupBy(rows, ({ subjectId }) => subjectId);
  return (wanted) =>
    (byPerson.get(wanted) ?? [])
      .map((row) => presentEntry(row).changes.email?.from)
      .filter((email) => typeof email === "string");
}

const WORDS = new Map([
  ["password_link_made", "made a link that sets your password"],
  ["bank_details_changed", "changed your bank details"],
  ["second_factor_removed", "turned your two-step sign-in off"],
  ["changed", "changed your e-mail address"],
]);

/** Lists active API keys that others made for the actor, and others' recent changes. It works without a mail server. */
export async function noticesFor(actor: Actor): Promise<{ at: string; message: string }[]> {
  const keys = await read().apiKey.findMany({ where: { personKey: actor.key, revokedAt: null } });
  const rows = await read().historyEntry.findMany({
    where: { subjectId: { in: [actor.key, ...keys.map(({ id }) => id)] } },
  });
  return rows
    .filter((row) => keyOfRecorded(row.actor) !== actor.key)
    .sort((a, b) => b.seq - a.seq)
    .flatMap((row) => {
      const { at, actor_name: by, action, changes } = presentEntry(row);
      if (row.subject === "key")
        return { at, message: `${by} made the API key “${String(changes.label?.to)}”, which acts in your name.` };
      const isNotice = WORDS.has(action) && row.at > recently().gt && (action !== "changed" || changes.email?.from);
      return isNotice ? { at, message: `${by} ${WORDS.get(action)}.` } : [];
    });
}
