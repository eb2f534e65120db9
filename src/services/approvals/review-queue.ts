import type { Db } from "@/infra/db/client";

/** Returns the number of expenses in review, and when the earliest upload among them was submitted. */
export async function reviewQueue(db: Db): Promise<{ count: number; oldest: Date | null }> {
  const where = { status: "pending_review" } as const;
  const first = await db.receipt.findFirst({ where, orderBy: { seq: "asc" }, select: { submittedAt: true } });
  return { count: await db.receipt.count({ where }), oldest: first?.submittedAt ?? null };
}
