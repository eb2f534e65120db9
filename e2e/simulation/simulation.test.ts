// docs/contributing.md says how to run this for longer, or from another seed.
import fc from "fast-check";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { ACTIONS, stories } from "./actions";
import { CHEATING_ACTIONS, cheatingStories, shown } from "./cheating";
import { foundCompany } from "./company";
import { play } from "./play";
import { DAYS } from "./purchases";
import { checkTruth } from "./truth-invariants";

vi.mock("@/infra/decoder/process", () => import("./decoder"));

vi.mock("@/services/mail/events", async () => {
  const { heard } = await import("./event-invariants");
  return { mailEvents: (_, events) => heard.push(...events) };
});

// Ids order the card lines of one day, so a story plays the same way only if they count up.
vi.mock("@/infra/tokens", async (original) => {
  let count = 0;
  return { ...(await original()), newId: () => (++count).toString(16).padStart(24, "0").padEnd(32, "0") };
});

const { first = 1, seeds = Infinity, seconds = 60 } = JSON.parse(process.env.SIMULATION ?? "{}");

beforeAll(() => foundCompany(true));

const [day] = DAYS;
const send = (purchase, as, more) => ({
  ...{ action: "send", owner: "ann", by: "owner", purchase, day, shot: as, as, times: 1 },
  ...more,
});
const statement = (purchase) => ({ action: "importStatement", owner: "ann", charges: [{ purchase, day }] });
const policy = (change) => ({ action: "changePolicy", change });
const rate = (value) => ({ action: "setRate", date: day, rate: value });
const codesOf = ({ flags }) => flags.map(({ objection }) => objection.code);

describe("known stories", () => {
  test.each([
    ["rejected", { action: "reject", by: "fay", back: 1 }],
    ["withdrawn", { action: "withdraw", by: "owner", back: 1 }],
  ])("a claim is flagged once the company-paid copy that held its card line is %s", async (_, step) => {
    const { expenses } = await play([statement("hotel"), send("hotel", "company"), send("hotel", "claim"), step]);
    expect(codesOf(expenses[1])).toContain("card_paid");
  });

  test("the line of a deleted draft goes to the expense that fits it", async () => {
    const deletion = { action: "remove", by: "owner", back: 0 };
    const { lines } = await play([statement("coffee"), send("coffee", "draft"), send("coffee", "company"), deletion]);
    expect(lines[0].expenses[0].status).toBe("pending_review");
  });

  test("a reopened expense is held to a limit that was set meanwhile", async () => {
    const [approval, reopening] = ["approve", "reopen"].map((action) => ({ action, by: "fay", back: 0 }));
    const limit = policy({ category_limits: { lodging: "400" } });
    const { expenses } = await play([send("hotel", "claim"), approval, limit, reopening]);
    expect(codesOf(expenses[0])).toEqual(["over_limit"]);
  });

  test("a corrected rate brings in the second manager, and keeps the first one's approval", async () => {
    const { expenses } = await play([
      policy({ manager_approval: true, second_manager_above: "450" }),
      rate("0.127"),
      send("abroad", "claim"),
      { action: "approve", by: "max", back: 0 },
      rate("1.27"),
    ]);
    expect(expenses[0].approval).toMatchObject({ firstBy: "max", waitingKey: "bea" });
  });

  test("the copies that are left of a large group name each other", async () => {
    const oldest = (left) => ({ action: "remove", by: "owner", back: left - 1 });
    const { expenses } = await play([send("coffee", "photo", { times: 8 }), ...[8, 7, 6, 5, 4].map(oldest)]);
    expect(expenses.map(codesOf)).toEqual(Array(3).fill(["same_file", "same_file"]));
  });
});

/** Plays a story for each seed, for half of the time. Returns the number of seeds, and how often each action did something. */
async function simulate(allStories, playOne) {
  const [done, end] = [{}, Date.now() + seconds * 500];
  let count = 0;
  for (; count < seeds && Date.now() < end; count++) {
    const seed = first + count;
    const property = fc.asyncProperty(allStories, async (story) => void (await playOne(story, done)));
    // fast-check makes the first run of a seed a small one, unless it is unbiased.
    const { failed, counterexample, errorInstance } = await fc.check(property, { seed, numRuns: 1, unbiased: true });
    if (!failed) continue;
    const steps = counterexample[0].map((step) => JSON.stringify(step)).join("\n");
    errorInstance.message = `Seed ${seed} fails. Its story shrinks to:\n${steps}\n${errorInstance.message}`;
    throw errorInstance;
  }
  const steps = Object.values(done).reduce((all, one) => all + one, 0);
  console.info(`${count} seeds from ${first} passed, with ${steps} steps that changed something.`);
  return { count, done };
}

test("whatever people do, all that is derived follows from the facts", { timeout: 0 }, async () => {
  const { count, done } = await simulate(stories, play);
  // An action that is always refused would test nothing.
  if (count >= 100) expect(Object.keys(ACTIONS).filter((action) => !done[action])).toEqual([]);
});

test("whoever cheats, money goes wrong only past someone who was shown an objection", { timeout: 0 }, async () => {
  let wrong = 0;
  const { count } = await simulate(cheatingStories, async (story, done) => {
    shown.clear();
    if (await checkTruth(await play(story, done, CHEATING_ACTIONS))) wrong++;
  });
  console.info(`In ${wrong} of them, someone let a wrong payment pass.`);
  // Stories in which nothing wrong is ever paid would test nothing.
  if (count >= 30) expect(wrong).toBeGreaterThan(0);
});
