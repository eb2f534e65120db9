import { uniquePdf } from "../support/files";
import { newCompany } from "../support/month-end";
import { expect, test } from "../support/test";

test("what was sent and taken back stays in the audit log, and its file is known again", async ({ newApp }) => {
  const { app, admin, finance } = await newCompany(newApp);
  const [ann, bob, bytes] = [await app.person(), await app.person(), uniquePdf()];
  const first = await ann.receipt({}, { bytes });
  await finance.setStatus(first, "rejected");
  for (const status of ["pending_review", "draft"]) await ann.setStatus(first, status);
  const { items } = (await admin.query("audit.list", { subject_id: first.id })).body;
  expect(items.map(({ action }) => action)).toEqual(["withdrawn", "submitted", "rejected", "uploaded"]);
  const again = await bob.receipt({}, { bytes });
  expect(again.flags).toEqual([]);
  expect((await finance.get("/receipts?flagged=true")).body).toMatchObject([
    { id: again.id, flags: [{ kind: "duplicate_file", receipt_id: first.id, taken_back: true }, {}] },
  ]);
});
