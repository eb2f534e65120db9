import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { Pdf } from "@/infra/pictures/pdf";
import { marked, pdf, sha256, uniquePdf } from "../support/files";
import { newCompany } from "../support/month-end";
import { expect, test } from "../support/test";
import { takenAgain, tillPdf, tillPhoto } from "../support/till";

const join = (caller, { id }, ...others) =>
  caller.json("POST", `/receipts/${id}/join`, { receipt_ids: others.map((one) => one.id) });
const kindsOf = ({ flags }) => flags.map(({ kind }) => kind);

test("an expense takes up to ten files, each checked and served as the first is", async ({ app }) => {
  const [ann, bob] = [await app.person(), await app.person()];
  const expense = await ann.receipt();
  const bytes = await marked().png().toBuffer();
  const added = await ann.addFile(expense, { bytes, name: "page 2.png" });
  const second = {
    original_filename: "page 2.png",
    content_type: "image/png",
    file_size: bytes.length,
    checksum_sha256: sha256(bytes),
  };
  expect(added).toMatchObject({
    status: 201,
    body: { version: 2, checksum_sha256: expense.checksum_sha256, files: [expense.files[0], second] },
  });
  const { id } = added.body.files[1];
  expect((await ann.get(`/receipts/${expense.id}/files/${id}`)).bytes).toEqual(bytes);
  expect((await ann.get(`/receipts/${expense.id}/metadata?file_id=${id}`)).body).toMatchObject({
    width: 300,
    height: 400,
  });
  expect((await ann.get(`/receipts/${expense.id}/preview?file_id=${id}`)).headers.get("etag")).toContain(sha256(bytes));
  // A file's id opens nothing through another expense.
  const { id: own } = await bob.receipt();
  for (const path of [`files/${id}`, `preview?file_id=${id}`, `metadata?file_id=${id}`])
    expect((await bob.get(`/receipts/${own}/${path}`)).status).toBe(404);

  expect((await ann.addFile(expense, { bytes: Buffer.from("words") })).body.code).toBe("bad_file");
  expect((await ann.addFile(expense, { bytes, headers: { "idempotency-key": "again" } })).body.files).toHaveLength(2);
  const racing = await Promise.all(Array.from({ length: 9 }, () => ann.addFile(expense)));
  expect(racing.filter(({ status }) => status !== 201)).toMatchObject([
    { status: 422, body: { fields: { file: expect.stringContaining("at most 10") } } },
  ]);
  expect(await ann.fresh(expense)).toMatchObject({ version: 10, files: { length: 10 } });

  expect((await ann.send("DELETE", `/receipts/${expense.id}/files/${id}`)).body.code).toBe("not_deletable");
  await app.service.setStatus(expense, "approved");
  expect((await ann.addFile(expense)).body.code).toBe("not_editable");
});

test("a later file is compared for duplicates, and removing it from a draft removes its bytes and its flag", async ({
  newApp,
}) => {
  const { app, finance } = await newCompany(newApp);
  const [ann, bytes] = [await app.person(), uniquePdf()];
  const first = await ann.receipt({ amount: "1" });
  await ann.addFile(first, { bytes });
  await finance.setStatus(first, "approved");

  const copy = await ann.receipt({ amount: "2" });
  expect((await ann.addFile(copy, { bytes })).body.flags).toMatchObject([
    { kind: "duplicate_file", receipt_id: first.id },
  ]);
  expect((await finance.setStatus(copy, "approved")).body.code).toBe("duplicate");

  const before = await app.data.files();
  const draft = await ann.draft({}, { bytes });
  const { files } = (await ann.addFile(draft)).body;
  const remove = (file) => ann.send("DELETE", `/receipts/${draft.id}/files/${file.id}`);
  expect((await remove(files[0])).status).toBe(204);
  expect(await ann.fresh(draft)).toMatchObject({
    flags: [],
    files: [files[1]],
    checksum_sha256: files[1].checksum_sha256,
  });
  await remove(files[1]);
  expect(await ann.fresh(draft)).toMatchObject({
    files: [],
    original_filename: "",
    file_size: 0,
    reading: { status: "done" },
  });
  for (const path of ["file", "preview"]) expect((await ann.get(`/receipts/${draft.id}/${path}`)).status).toBe(404);
  expect(await app.data.files()).toEqual(before);
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("two photos of one bill are joined, read together and found again as a copy", async ({ newApp }) => {
  const { app } = await newCompany(newApp, {}, { WORKERS: "1" });
  const [ann, photo] = [await app.person(), await tillPhoto({ cents: 24_000 })];
  const head = await ann.read(
    await ann.draft({}, { bytes: await pdf([["Juniper Court Hotel", "Guest folio, page one"]]) }),
  );
  const end = await ann.draft({ description: "Trade fair" }, { bytes: photo, name: "end.jpg" });
  expect((await join(ann, head, head)).status).toBe(422);
  expect((await join(ann, head, await ann.receipt())).status).toBe(409);
  expect((await join(ann, head, await (await app.person()).draft())).status).toBe(404);

  expect((await join(ann, head, end)).body.files).toEqual([...head.files, ...end.files]);
  expect((await ann.get(`/receipts/${end.id}`)).status).toBe(404);
  expect(await ann.read(head)).toMatchObject({
    merchant: head.merchant,
    amount_cents: 24_000,
    description: "Trade fair",
    reading: { status: "done", file_id: end.id },
    flags: [],
  });
  expect((await ann.get("/receipts?q=folio pistachio")).body).toMatchObject([{ id: head.id }]);
  const copy = await ann.read(
    await ann.receipt({ amount: "240", merchant: "Other" }, { bytes: await takenAgain(photo), name: "a.jpg" }),
  );
  expect(copy.flags).toMatchObject([{ kind: "duplicate_image", receipt_id: head.id }]);

  const tickets = await ann.receipt(
    { amount: "31" },
    { bytes: await tillPdf({ cents: 1100, number: 1, time: "08:00" }) },
  );
  await ann.addFile(tickets, { bytes: await tillPdf({ cents: 2000, number: 2, time: "19:30" }) });
  await ann.addFile(tickets, { bytes: await pdf([["Locked"]], { userPassword: "x" }), name: "locked.pdf" });
  expect((await ann.read(tickets)).flags).toMatchObject([
    { kind: "unreadable", message: "locked.pdf: This PDF needs a password." },
  ]);
  expect(kindsOf((await ann.patch(`/receipts/${tickets.id}`, { amount: "41" })).body)).toContain("amount_mismatch");
  expect((await app.cli(["verify"])).code).toBe(0);
});

test("joining keeps what was typed about an amount only together with that amount", async ({ app }) => {
  const ann = await app.person();
  const other = { amount: "70", currency: "EUR", refund: "true", tax: "7", charged: "75", paid_by: "company" };
  const first = await ann.draft({ amount: "30" });
  const plain = { amount_cents: 3000, currency: "USD", charged_cents: null, paid_by: "employee" };
  const joined = await join(ann, first, await ann.draft({ ...other, trip: "Berlin" }));
  expect(joined.body).toMatchObject({ ...plain, tax_cents: null, trip: "Berlin" });
  const same = await join(ann, first, await ann.draft({ amount: "30", tax: "3" }));
  expect(same.body).toMatchObject({ ...plain, tax_cents: 300 });
  const empty = await join(ann, await ann.draft(), await ann.draft(other));
  expect(empty.body).toMatchObject({ amount_cents: -7000, tax_cents: -700, charged_cents: -7500, paid_by: "company" });
});

test("two receipts add up to a claim, and one receipt attached twice does not", async ({ newApp }) => {
  const { app } = await newCompany(newApp, {}, { WORKERS: "1" });
  const ann = await app.person();
  async function flagsFor(first, second) {
    const expense = await ann.receipt({ amount: "120" }, { bytes: await tillPdf({ cents: first }) });
    await ann.addFile(expense, { bytes: await tillPdf({ cents: second }), name: "more.pdf" });
    return kindsOf(await ann.read(expense));
  }
  expect(await flagsFor(7000, 5000)).not.toContain("amount_mismatch");
  expect(await flagsFor(6000, 6000)).toContain("amount_mismatch");
});

test("every file is exported, backed up and verified", async ({ newApp }) => {
  const { app, finance } = await newCompany(newApp);
  const expense = await finance.receipt({ employee_id: "a" });
  const { files } = (await finance.addFile(expense)).body;
  const month = async (format) => (await finance.get(`/reports/monthly?month=2026-02&format=${format}`)).bytes;
  const archive = unzipSync(await month("zip"));
  const [{ file, more_files }] = parse(Buffer.from(archive["index.csv"]), { columns: true, bom: true });
  expect([file, more_files].map((name) => sha256(archive[name]))).toEqual(files.map((one) => one.checksum_sha256));
  expect(await Pdf.open(await month("pdf"), ({ pages }) => pages)).toBe(3);
  expect((await app.cli(["backup", "backup"])).stdout).toContain("1 receipt; 2 files copied");

  const named = { code: 1, stdout: expect.stringContaining(expense.id) };
  await app.data.write(
    (await app.data.files()).find((path) => path.includes(files[1].id)),
    "changed",
  );
  expect(await app.cli(["verify"])).toMatchObject(named);
  await app.data.sql(`DELETE FROM "ExpenseFile" WHERE "id" = '${files[1].id}'`);
  expect(await app.cli(["verify"])).toMatchObject(named);
});
