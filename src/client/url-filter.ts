// No "use client": server components parse the same URL parameters to prefetch the first page.
import { parseAsBoolean, parseAsString, parseAsStringLiteral, type inferParserType } from "nuqs/server";
import { STATUSES } from "@/domain/approvals/status";
import type { NameWith } from "@/domain/expenses/fields";
import { PAYERS, type PaidBy } from "@/domain/expenses/lines";
import { SORTS } from "@/domain/expenses/sorts";

const text = parseAsString.withDefault("");

type WithFilterFields = Record<NameWith<"isFilter">, unknown> & Record<string, unknown>;

/** The filters in a page's query string. They have the same names as in the REST API. */
export const FILTER_PARAMS = {
  q: text,
  employee_id: text,
  category: text,
  project: text,
  trip: text,
  paid_by: parseAsStringLiteral([...PAYERS, ""]).withDefault(""),
  currency: text,
  month: text,
  flagged: parseAsBoolean.withDefault(false),
  auto_approved: parseAsBoolean.withDefault(false),
  taken_back: parseAsBoolean.withDefault(false),
  waiting_for: parseAsStringLiteral(["me", "manager"]),
  status: parseAsStringLiteral([...STATUSES, "all"]).withDefault("all"),
  sort: parseAsStringLiteral(SORTS).withDefault("-created_at"),
} satisfies WithFilterFields;
export type UrlFilter = inferParserType<typeof FILTER_PARAMS>;

/** Resets the filters that narrow a list, except `status` and `waiting_for`. */
export const NO_FILTER = {
  q: "",
  employee_id: "",
  category: "",
  project: "",
  trip: "",
  paid_by: "",
  currency: "",
  month: "",
  flagged: false,
  auto_approved: false,
  taken_back: false,
} as const satisfies WithFilterFields;

export const isNarrowed = (filter: UrlFilter) =>
  Object.keys(NO_FILTER).some((name) => filter[name as keyof typeof NO_FILTER]);

const one = <Value extends string>(value: Value | "") => (value ? [value] : undefined);

export const filterInput = (filter: UrlFilter) =>
  ({
    q: filter.q || undefined,
    employee_id: one(filter.employee_id),
    category: one(filter.category),
    project: one(filter.project),
    trip: one(filter.trip),
    paid_by: one<PaidBy>(filter.paid_by),
    currency: one(filter.currency),
    month: filter.month || undefined,
    flagged: filter.flagged || undefined,
    auto_approved: filter.auto_approved || undefined,
    taken_back: filter.taken_back || undefined,
    waiting_for: filter.waiting_for ?? undefined,
    status: filter.status === "all" ? undefined : [filter.status],
  }) satisfies WithFilterFields;

export const listInput = (filter: UrlFilter) => ({ ...filterInput(filter), sort: filter.sort, limit: 50 });
export type ListInput = ReturnType<typeof listInput>;
