// Plays a story, and after each step holds all that is derived to what the facts give afresh.
import { expect } from "vitest";
import { isRefusal } from "@/domain/errors/errors";
import { searchText } from "@/domain/expenses/search";
import { verify } from "@/services/verify/verify";
import { ACTIONS } from "./actions";
import { checkBooks } from "./books-invariants";
import { checkMatches, pairsDue } from "./card-invariants";
import { resetCompany, runRechecks } from "./company";
import { checkEvents, heard } from "./event-invariants";
import { loadFacts } from "./facts";
import { checkFlags } from "./flag-invariants";
import { checkRouting } from "./routing-invariants";
import { expectSame } from "./same";

function checkSearch({ expenses }) {
  for (const { seq, claim, files, searchText: stored } of expenses) {
    const readText = files.map(({ reading }) => reading?.text ?? "").join(" ");
    expectSame(stored, searchText(claim, files, readText), `the search text of expense ${seq}`);
  }
}

/** Returns the facts at the end. `done` counts the steps of each action that changed the history. */
export async function play(story, done = {}, actions = ACTIONS) {
  await resetCompany();
  const memory = { frozenPolicy: new Map(), leftToFinance: new Set(), paid: new Set() };
  heard.length = 0;
  let facts = await loadFacts();
  for (const [place, { action, ...values }] of story.entries()) {
    const entries = facts.history.length;
    try {
      await actions[action].run(values).catch((error) => isRefusal(error) || Promise.reject(error));
      await runRechecks();
      facts = await loadFacts();
      // What is free after finance has undone a match is left for them to match.
      if (action === "unmatch") for (const pair of pairsDue(facts)) memory.leftToFinance.add(pair.split(" ")[0]);
      for (const check of [checkSearch, checkMatches, checkFlags, checkRouting, checkEvents]) check(facts, memory);
    } catch (error) {
      error.message = `After step ${place + 1} (${action}): ${error.message}`;
      throw error;
    }
    if (facts.history.length > entries) done[action] = (done[action] ?? 0) + 1;
  }
  await checkBooks(facts);
  for await (const { id, problem } of verify()) expect.fail(`verify names ${id}: ${problem}`);
  return facts;
}
