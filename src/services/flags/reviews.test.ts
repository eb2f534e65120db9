import { expect, test } from "vitest";
import {
  fresh,
  kindsOf,
  move,
  paper,
  readFiles,
  refusalOf,
  send,
  sendUnread,
  set,
  useCompany,
  warned,
} from "../../../e2e/support/scene";
import { answerFlag } from "../approvals/answer-flag";
import { deleteDraft } from "../expenses/delete-draft";
import { editExpense } from "../expenses/edit";
import { getHistory } from "../expenses/get";
import { listExpenses } from "../expenses/list";

const by = useCompany();
const LUNCH = paper("Harbour Lane Cafe", "18.45");
const COPY = ["duplicate_claim", "duplicate_image"];

async function answer(actor, expense) {
  const [{ id }] = (await fresh(expense)).flags;
  return answerFlag(actor, expense.id, { flag_id: id, note: "These are different purchases." });
}

test("a run warns of a flag that came after the approval, and not of one that the approver saw", async () => {
  await move(by.fay, await send(by.ann, paper("Bean There", "4.50"), { amount: "5.50" }), "approved");
  expect(await warned()).toEqual([]);
  await move(by.fay, await sendUnread(by.ann, LUNCH, { amount: "184.50" }), "approved");
  await readFiles();
  expect(await warned()).toEqual(["late_flag"]);
});

test("a flag that was not on the approver's screen, or that their role hides, counts as unseen", async () => {
  const overclaimed = await send(by.ann, LUNCH, { amount: "184.50" });
  await move(by.fay, overclaimed, "approved", { seen_flags: [] });
  expect(await warned()).toEqual(["late_flag"]);
  await answer(by.fay, overclaimed);
  expect(await warned()).toEqual([]);

  const draft = await send(by.bob, paper("Bean There", "4.50"), { draft: "true" });
  await move(by.fay, await send(by.ann, paper("Bean There", "4.50")), "approved");
  expect(await warned()).toEqual([]);
  await move(by.bob, draft, "pending_review");
  expect(await warned()).toEqual(["late_flag"]);
});

test("of eight copies under different names, those that are left after five deletions wait for a person", async () => {
  await set({ auto_approve_below: "50" });
  const drafts = [];
  for (const name of "ABCDEFGH") drafts.push(await send(by.ann, LUNCH, { merchant: name.repeat(6), draft: "true" }));
  for (const { id } of drafts.splice(0, 5)) await deleteDraft(by.ann, id);
  for (const draft of drafts) expect((await move(by.ann, draft, "pending_review")).status).toBe("pending_review");
});

test("an answer clears both twins and the run's warning, is in the history, and holds until the facts change", async () => {
  const first = await send(by.ann, LUNCH);
  const second = await send(by.bob, LUNCH);
  expect(await refusalOf(answer(by.bob, second))).toBe("forbidden");
  expect((await answer(by.fay, second)).flags).toEqual([]);
  expect((await listExpenses(by.fay, { flagged: true, sort: "amount", limit: 9 })).items).toEqual([]);
  for (const expense of [first, second]) await move(by.fay, expense, "approved");
  expect(await warned()).toEqual([]);

  const lastOf = async (actor) => (await getHistory(actor, first.id)).at(-2);
  expect(await lastOf(by.fay)).toMatchObject({ action: "flag_answered", changes: { receipt_id: { to: second.id } } });
  expect((await lastOf(by.ann)).action).toBe("uploaded");

  await move(by.fay, second, "pending_review");
  await editExpense(by.bob, second.id, { description: "With a customer" });
  expect(await kindsOf(first)).toEqual([]);
  await editExpense(by.bob, second.id, { merchant: "Harbour Lane Cafe Ltd" });
  expect([await kindsOf(first), await kindsOf(second)]).toEqual([COPY, COPY]);
});

test("answers do not hide a sixth twin", async () => {
  const copies = [];
  for (let count = 0; count < 7; count++) copies.push(await sendUnread(by.ann, LUNCH));
  let answers = 0;
  while ((await fresh(copies[6])).flags.length > 0) await answer(by.fay, copies[6]).then(() => answers++);
  expect(answers).toBe(6);
});

test("nobody answers a flag from which they gain, on either expense", async () => {
  const own = await send(by.fay, LUNCH);
  const other = await send(by.ann, LUNCH);
  for (const expense of [own, other]) expect(await refusalOf(answer(by.fay, expense))).toBe("self_approval");
  await move(by.fay, other, "rejected");
  expect(await kindsOf(own)).toEqual(COPY);
});

test("a copy that is rejected stops troubling the one that stays, but not one that is sent afterwards", async () => {
  const stays = await send(by.ann, LUNCH);
  const copy = await send(by.ann, LUNCH);
  await move(by.fay, copy, "rejected");
  expect([await kindsOf(stays), await kindsOf(copy)]).toEqual([[], COPY]);
  await move(by.ann, copy, "pending_review");
  expect(await kindsOf(stays)).toEqual(COPY);

  await move(by.fay, await send(by.bob, paper("Bean There", "4.50")), "rejected");
  expect(await kindsOf(await send(by.bob, paper("Bean There", "4.50")))).toEqual(COPY);
});
