// `visibleTo` as SQL. Every query over many expenses starts from it.
import type { Filter } from "@/domain/expenses/filters";
import type { Actor } from "@/domain/people/actor";
import { actsFor, can, visibleTo, type Scope } from "@/domain/people/permissions";
import { join, raw, sql, unindexed, type Sql } from "./sql";

const seqsWhere = (condition: Sql) => sql`SELECT a."receiptSeq" FROM "Approval" a WHERE ${condition}`;

/** What a manager, a stand-in or an assistant sees of others' expenses, as queries for their `seq`. */
function seqsByDuty({ ownedBy: key, managedBy, waitingFor, enteredFor }: Scope): Sql[] {
  const ofTeam = sql`SELECT s."seq" FROM "Person" p CROSS JOIN "Receipt" s
    WHERE p."managerKey" = ${key} AND s."ownerKey" = p."key" AND ${unindexed(sql`s."status"`)} <> 'draft'`;
  const entered = sql`SELECT s."seq" FROM "Approval" a CROSS JOIN "Receipt" s
    WHERE a."assistantKey" = ${key} AND s."seq" = a."receiptSeq" AND ${unindexed(sql`s."ownerKey"`)} IN (${join(enteredFor)})`;
  // A draft waits for nobody and has no decisions, so its status needs no check here.
  const decided = ["first", "second"].map((step) =>
    seqsWhere(
      sql`a."${raw(step)}Key" IN (${join(waitingFor)}) AND ${key} IN (${unindexed(sql`a."${raw(step)}Key"`)}, a."${raw(step)}By")`,
    ),
  );
  return [
    ...(managedBy ? [ofTeam] : []),
    ...(waitingFor.length > 0 ? [seqsWhere(sql`a."waitingKey" IN (${join(waitingFor)})`), ...decided] : []),
    ...(enteredFor.length > 0 ? [entered] : []),
  ];
}

export function isVisible(actor: Actor, r = raw("r")): Sql {
  const scope = visibleTo(actor);
  const { ownedBy, sentOrUploadedBy } = scope;
  if (sentOrUploadedBy === undefined) {
    const more = seqsByDuty(scope);
    if (more.length === 0) return sql`${r}."ownerKey" = ${ownedBy}`;
    return sql`${r}."seq" IN (${join([sql`SELECT "seq" FROM "Receipt" WHERE "ownerKey" = ${ownedBy}`, ...more], " UNION ALL ")})`;
  }
  // These columns are only checked, because the planner would otherwise try three indexes and sort their union.
  const column = (name: string) => unindexed(sql`${r}."${raw(name)}"`);
  return sql`(${column("status")} <> 'draft' OR ${column("ownerKey")} = ${ownedBy} OR ${column("uploaderKey")} = ${sentOrUploadedBy})`;
}

/** What waits for the actor as a manager or a stand-in. They can see all of it, so this may stand in for `isVisible`. */
function waitsForManager(actor: Actor, seq = sql`r."seq"`): Sql {
  const managers = actsFor(actor);
  if (managers.length === 0) return raw("FALSE");
  const theirs = sql`a."waitingKey" IN (${join(managers)}) AND COALESCE(a."assistantKey", '') <> ${actor.key}`;
  return sql`(${seq} IN (${seqsWhere(theirs)}) AND ${unindexed(sql`r."ownerKey"`)} <> ${actor.key})`;
}

const hasApproval = (column: string) =>
  sql`EXISTS (SELECT 1 FROM "Approval" a WHERE a."receiptSeq" = r."seq" AND ${unindexed(sql`a."${raw(column)}"`)} IS NOT NULL)`;

/** The conditions of the filters on approval. Whoever uses `waiting_for` also asks for the status `pending_review`. */
export function approvalConditions(actor: Actor, { waiting_for: step, auto_approved: isAutomatic }: Filter): Sql[] {
  const withFinance = sql`NOT ${hasApproval("waitingKey")}`;
  const mine = can(actor, "decide:expenses")
    ? sql`(${withFinance} OR ${waitsForManager(actor, unindexed(sql`r."seq"`))})`
    : waitsForManager(actor);
  // With none at all, the first condition spares the search through every expense.
  const automatic = sql`EXISTS (SELECT 1 FROM "Approval" WHERE "autoMonth" > '') AND ${hasApproval("autoMonth")}`;
  return [
    ...(step ? [{ me: mine, finance: withFinance, manager: hasApproval("waitingKey") }[step]] : []),
    ...(isAutomatic === undefined ? [] : [isAutomatic ? automatic : sql`NOT ${hasApproval("autoMonth")}`]),
  ];
}
