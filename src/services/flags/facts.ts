import type { Examined } from "@/domain/objections/examined";
import type { Facts } from "@/domain/objections/rulebook";
import { withPapers, candidatesBySeq } from "@/infra/db/card-candidates";
import { cardLines } from "@/infra/db/card-queries";
import { examinerOf } from "@/infra/db/examined-rows";
import type { ExpenseRow } from "@/infra/db/expense-rows";
import { rateFinder } from "@/infra/db/rate-queries";
import { UnitOfWork } from "../changes/unit-of-work";
import { cardFactsOf } from "./cards";
import { policyFactsOf, editFactsOf } from "./own";
import { othersLike } from "./twins";

/** Loads all that the rulebook needs for one expense, for a decision that must not rest on stored flags. */
export async function loadFacts(unit: UnitOfWork, row: ExpenseRow): Promise<{ expense: Examined; facts: Facts }> {
  const { tx } = unit;
  const expense = (await examinerOf(tx, [row]))(row);
  const [claim] = (await unit.hasCardLines()) ? await withPapers(tx, await candidatesBySeq(tx, [row.seq])) : [];
  const facts = {
    policy: await policyFactsOf(unit, row, rateFinder(tx, (await unit.company()).home_currency)),
    edits: await editFactsOf(unit, row),
    others: await othersLike(tx, expense),
    cards: claim && { claim, ...(await cardFactsOf(unit, [claim], await cardLines(tx, [row.seq])))(claim) },
  };
  return { expense, facts };
}
