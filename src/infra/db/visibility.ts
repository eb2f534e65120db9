// `visibleTo` as SQL. Every query over many expenses starts from it.
import type { Filter } from "@/domain/expenses/filters";
import type { Actor } from "@/domain/people/actor";
import { actsFor, can, visibleTo, type Scope } from "@/domain/people/permissions";
import { join, raw, sql, unindexed, type Sql } from "./sql";

const seqsWhere = (condition: Sql) => sql`SELECT a."receiptSeq" FROM "Approval" a WHERE ${condition}`;

/** What someone with duties sees. Indexes alone give the candidates, so a page reads only as many expenses as it shows. */
function isVisibleByDuty({ ownedBy: key, managedBy, waitingFor, enteredFor }: Scope, r: Sql): Sql {
  const own = sql`SELECT "seq" FROM "Receipt" WHERE "ownerKey" = ${key}`;
  const ofTeam = sql`SELECT s."seq" FROM "Person" p CROSS JOIN "Receipt" s WHERE p."managerKey" = ${key} AND s."ownerKey" = p."key"`;
  const entered = sql`SELECT s."seq" FROM "Approval" a CROSS JOIN "Receipt" s
    WHERE a."assistantKey" = ${key} AND s."seq" = a."receiptSeq" AND ${unindexed(sql`s."ownerKey"`)} IN (${join(enteredFor)})`;
  const decided = ["first", "second"].map((step) =>
    seqsWhere(
      sql`a."${raw(step)}Key" IN (${join(waitingFor)}) AND ${key} IN (${unindexed(sql`a."${raw(step)}Key"`)}, a."${raw(step)}By")`,
    ),
  );
  const asAssistant = enteredFor.length > 0 ? [entered] : [];
  const asManager = waitingFor.length > 0 ? [seqsWhere(sql`a."waitingKey" IN (${join(waitingFor)})`), ...decided] : [];
  const column = (name: string) => unindexed(sql`${r}."${raw(name)}"`);
  const mayShow = [
    sql`${column("status")} <> 'draft'`,
    sql`${column("ownerKey")} = ${key}`,
    ...asAssistant.map((seqs) => sql`${column("seq")} IN (${seqs})`),
  ];
  const candidates = [own, ...(managedBy ? [ofTeam] : []), ...asManager, ...asAssistant];
  return sql`(${r}."seq" IN (${join(candidates, " UNION ALL ")}) AND (${join(mayShow, " OR ")}))`;
}

/** Finance can open what others have taken back, but lists leave it out unless they ask for it. */
export function isVisible(actor: Actor, r = raw("r"), withTakenBack = false): Sql {
  const scope = visibleTo(actor);
  const { ownedBy, sentOrUploadedBy } = scope;
  if (sentOrUploadedBy === undefined)
    return actor.duties ? isVisibleByDuty(scope, r) : sql`${r}."ownerKey" = ${ownedBy}`;
  // These columns are only checked, because the planner would otherwise try three indexes and sort their union.
  const column = (name: string) => unindexed(sql`${r}."${raw(name)}"`);
  const isSent = withTakenBack ? sql`${column("submittedAt")} IS NOT NULL` : sql`${column("status")} <> 'draft'`;
  return sql`(${isSent} OR ${column("ownerKey")} = ${ownedBy} OR ${column("uploaderKey")} = ${sentOrUploadedBy})`;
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
  // If no expense was approved automatically, the first condition avoids a full scan.
  const automatic = sql`EXISTS (SELECT 1 FROM "Approval" WHERE "autoMonth" > '') AND ${hasApproval("autoMonth")}`;
  return [
    ...(step ? [{ me: mine, finance: withFinance, manager: hasApproval("waitingKey") }[step]] : []),
    ...(isAutomatic === undefined ? [] : [isAutomatic ? automatic : sql`NOT ${hasApproval("autoMonth")}`]),
  ];
}
