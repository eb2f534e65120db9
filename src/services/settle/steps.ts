// All that follows from a change, in order. A step that changes an expense makes the steps that depend on that run again.
import { CLAIM_KEYS } from "@/domain/expenses/fields";
import { fillInDrafts } from "../autofill/fill-in";
import type { Changed, Fact } from "../changes/facts";
import type { UnitOfWork } from "../changes/unit-of-work";
import { flagCardPayments } from "../flags/cards";
import { flagOwn } from "../flags/own";
import { updateReviews, REVIEWED } from "../flags/reviews";
import { flagTwins, COMPARED } from "../flags/twins";
import { updateGaps } from "../matching/gaps";
import { matchCardLines } from "../matching/match";
import { approveAutomatically } from "../routing/automatic";
import { routeExpenses, RESTARTS_APPROVAL } from "../routing/route";
import { saveSearchText } from "./search";

export interface Step {
  dependsOn: Fact[];
  /** It is given only the changes that it depends on. */
  run(unit: UnitOfWork, changed: Changed): Promise<void>;
}

const FOR_CARDS: Fact[] = [
  ...(["merchant", "amount", "currency", "expenseDate", "isRefund", "charged", "category", "paidBy", "lines"] as const),
  ...(["owner", "status", "card_lines", "rates", "upgrade"] as const),
];

export const STEPS: Step[] = [
  { run: fillInDrafts, dependsOn: ["files", "readings"] },
  { run: matchCardLines, dependsOn: FOR_CARDS },
  { run: updateGaps, dependsOn: [...FOR_CARDS, "match"] },
  { run: saveSearchText, dependsOn: [...CLAIM_KEYS, "files", "readings"] },
  { run: updateReviews, dependsOn: [...REVIEWED, "status"] },
  { run: flagTwins, dependsOn: [...COMPARED, "status", "twins", "upgrade"] },
  {
    run: flagOwn,
    dependsOn: [...CLAIM_KEYS, "owner", "status", "files", "readings", "billed", "rates", "policy", "upgrade"],
  },
  { run: flagCardPayments, dependsOn: [...FOR_CARDS, "match", "files", "readings"] },
  {
    run: routeExpenses,
    dependsOn: [...RESTARTS_APPROVAL, "expenseDate", "status", "decisions", "rates", "reporting_lines", "upgrade"],
  },
  { run: approveAutomatically, dependsOn: ["status", "files", "readings"] },
];
