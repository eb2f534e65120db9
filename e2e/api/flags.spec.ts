import { pdf, uniquePdf } from "../support/files";
import { expect, test } from "../support/test";
import { takenAgain, tillPdf, tillPhoto } from "../support/till";

const kindsOf = ({ flags }) => flags.map(({ kind }) => kind).sort();

test("a copy from another person is flagged for finance, and tells neither employee of the other", async ({ app }) => {
  const [ann, bob] = [await app.person(), await app.person()];
  const [file, claim] = [{ bytes: uniquePdf() }, { amount: "731.07" }];
  const first = await ann.receipt({ ...claim, merchant: "Café Nord GmbH" }, file);
  const second = await bob.receipt({ ...claim, merchant: "CAFE NORD" }, file);

  expect((await app.service.fresh(second)).flags).toMatchObject([
    { kind: "duplicate_file", receipt_id: first.id },
    { kind: "duplicate_claim", receipt_id: first.id },
  ]);
  expect(kindsOf(await app.service.fresh(first))).toEqual(["duplicate_claim", "duplicate_file"]);
  expect([second.flags, (await ann.fresh(first)).flags, (await bob.get("/receipts?flagged=true")).body]).toEqual([
    [],
    [],
    [],
  ]);
  const listed = async (flagged) =>
    (await app.service.get(`/receipts?employee_id=${bob.id}&flagged=${flagged}`)).body.length;
  expect([await listed(true), await listed(false)]).toEqual([1, 0]);

  await bob.patch(`/receipts/${second.id}`, { amount: "731.08" });
  expect(kindsOf(await app.service.fresh(first))).toEqual(["duplicate_file"]);
});

test("in a large group of like claims, an edit takes no flag that still holds from the others", async ({ app }) => {
  const ann = await app.person();
  const group = [];
  for (let count = 0; count < 8; count++) group.push(await ann.receipt({ amount: "612.40" }));
  const namedBy = async (receipt) => (await ann.fresh(receipt)).flags.map(({ receipt_id }) => receipt_id);
  const before = await namedBy(group[7]);
  expect(before).toHaveLength(5);

  await ann.patch(`/receipts/${before[0]}`, { description: "Lunch" });
  expect(await namedBy(group[7])).toEqual(before);
  await ann.patch(`/receipts/${before[0]}`, { amount: "612.41" });
  expect(await namedBy(group[7])).toEqual([...before.slice(1), group[5].id]);
});

test("an unsent draft is nobody else's twin, and a future date follows edits", async ({ app }) => {
  const [ann, bob] = [await app.person(), await app.person()];
  const file = { bytes: uniquePdf() };
  const draft = await ann.draft({}, file);
  const sent = await bob.receipt({ expense_date: "2999-01-01" }, file);
  expect(kindsOf(await app.service.fresh(sent))).toEqual(["future_date"]);
  await ann.send("DELETE", `/receipts/${draft.id}`);
  expect((await bob.patch(`/receipts/${sent.id}`, { expense_date: "2019-05-17" })).body.flags).toEqual([]);
});

test("reading points out another picture of one paper, a wrong amount and a locked file", async ({ newApp }) => {
  const app = await newApp.running({ WORKERS: "1" });
  const employee = await app.person();
  const send = async (bytes, fields) => employee.read(await employee.receipt(fields, { bytes, name: "scan" }));

  const photo = await tillPhoto();
  const first = await send(photo);
  const nextVisit = await send(await tillPhoto({ day: "02/28/2026", time: "08:15", number: 48377 }), {
    expense_date: "2026-02-28",
  });
  expect([first.flags, nextVisit.flags]).toEqual([[], []]);
  const copy = await send(await takenAgain(photo), { merchant: "Somewhere Else" });
  expect(copy.flags).toMatchObject([{ kind: "duplicate_image", receipt_id: first.id }]);
  expect((await employee.fresh(first)).flags).toMatchObject([{ kind: "duplicate_image", receipt_id: copy.id }]);

  const padded = await send(await tillPdf({ cents: 2790, time: "19:30", number: 50001 }), { amount: "72.90" });
  expect(padded.flags).toMatchObject([
    { kind: "amount_mismatch", message: expect.stringMatching(/27\.90 USD.*72\.90 USD/) },
  ]);
  expect((await employee.patch(`/receipts/${padded.id}`, { amount: "27.90" })).body.flags).toEqual([]);

  const locked = await send(await pdf([["Secret"]], { userPassword: "sample" }), { amount: "3" });
  expect(locked).toMatchObject({
    reading: { status: "failed" },
    flags: [{ kind: "unreadable", message: expect.stringContaining("password") }],
  });
});
