import type { Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { read } from "@/infra/db/client";
import { companyOf } from "../company/company";

/** Returns a new company's setup checklist, or null once it has paid a run. */
export async function firstSteps(actor: Actor) {
  requirePermission(actor, "manage:company");
  const db = read();
  const any = { select: { createdAt: true } };
  if (await db.payRun.findFirst({ where: { status: "paid" }, ...any })) return null;
  const { iban, routing_number: routing, company_id: id, home_currency: home } = await companyOf(db);
  return {
    // Only EUR and USD runs have a bank file.
    account: home === "EUR" ? iban !== null : home === "USD" ? routing !== null && id !== null : null,
    people: (await db.person.findFirst({ where: { key: { not: actor.key }, email: { not: null } }, ...any })) !== null,
    bank: (await db.person.findFirst({ where: { bankDetails: { not: null } }, ...any })) !== null,
    sent:
      (await db.receipt.findFirst({
        where: { status: { in: ["pending_review", "approved", "rejected"] } },
        ...any,
      })) !== null,
    approved: (await db.receipt.findFirst({ where: { status: "approved" }, ...any })) !== null,
    paid: false,
  };
}
