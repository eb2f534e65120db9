import { localDay } from "@/domain/dates/calendar";
import { read, write } from "@/infra/db/client";
import { canSendMail } from "@/infra/mail";
import { settings } from "@/infra/settings";
import { reviewQueue } from "../approvals/review-queue";
import { digestMail } from "./templates";
import { queueMail } from "./outbox";

/** Queues the digest once a day, however many workers ask, and only when something waits. */
export async function queueDigest(): Promise<void> {
  const now = new Date();
  const notYetToday = { digestDay: { lt: localDay(now) } };
  if (!canSendMail() || now.getHours() < settings().DIGEST_HOUR) return;
  if ((await read().company.count({ where: notYetToday })) === 0) return;
  await write(async (tx) => {
    const { count: claimed } = await tx.company.updateMany({ where: notYetToday, data: { digestDay: localDay(now) } });
    const { count, oldest } = await reviewQueue(tx);
    if (claimed === 0 || !oldest) return;
    const withRole = (role: "finance" | "admin") =>
      tx.person.findMany({ where: { role, active: true }, select: { name: true, email: true } });
    const finance = await withRole("finance");
    const reviewers = finance.length > 0 ? finance : await withRole("admin");
    await queueMail(
      tx,
      reviewers.map((person) => digestMail(person, count, localDay(oldest))),
    );
  });
}
