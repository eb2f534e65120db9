import { localDay } from "@/domain/dates/calendar";
import { waitingCounts } from "@/infra/db/approval-queries";
import { read, write, type Db } from "@/infra/db/client";
import { canSendMail } from "@/infra/mail";
import { settings } from "@/infra/settings";
import { queueMail } from "../mail/outbox";
import { digestMail } from "../mail/templates";
import { financePeople, loadStandIns } from "./reviewers";

/** Returns each reviewer's queue size and oldest date. A manager who is also in finance gets one combined queue. */
async function queuesOf(db: Db): Promise<Map<string, { count: number; oldest: Date }>> {
  const finance = (await financePeople(db)).map(({ key }) => key);
  const decidersOf = await loadStandIns(db);
  const queues = new Map<string, { count: number; oldest: Date }>();
  for (const { waitingKey, count, oldest } of await waitingCounts(db)) {
    for (const key of waitingKey ? decidersOf(waitingKey) : finance) {
      const before = queues.get(key) ?? { count: 0, oldest };
      queues.set(key, { count: before.count + count, oldest: oldest < before.oldest ? oldest : before.oldest });
    }
  }
  return queues;
}

/** Queues a daily reminder for each reviewer with a non-empty queue, only once even if several workers call this. */
export async function queueDigest(): Promise<void> {
  const now = new Date();
  const notYetToday = { digestDay: { lt: localDay(now) } };
  if (!canSendMail() || now.getHours() < settings().DIGEST_HOUR) return;
  if ((await read().company.count({ where: notYetToday })) === 0) return;
  const queues = await queuesOf(read());
  const people = await read().person.findMany({
    where: { active: true },
    select: { key: true, name: true, email: true },
  });
  const mails = people.flatMap((person) => {
    const queue = queues.get(person.key);
    return queue ? digestMail(person, queue.count, localDay(queue.oldest)) : [];
  });
  await write(async (tx) => {
    const { count: claimed } = await tx.company.updateMany({ where: notYetToday, data: { digestDay: localDay(now) } });
    if (claimed > 0) await queueMail(tx, mails, "whenever");
  });
}
