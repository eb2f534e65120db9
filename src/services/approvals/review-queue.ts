import type { Db } from "@/infra/db/client";

/** How many expenses wait for review, and since when the first upload among them has. */
export async function reviewQueue(db: Db): Promise<{ count: number; oldest: Date | null }> {
  const where = { status: "pending_review" } as const;
  const first = await db.receipt.findFirst({ where, orderBy: { seq: "asc" }, select: { submittedAt: true } });
  return { count: await db.receipt.count({ where }), oldest: first?.submittedAt ?? null };
}
