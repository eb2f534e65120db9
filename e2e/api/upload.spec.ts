import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { json } from "node:stream/consumers";
import { heic, marked, pdf, pdfOfSize, sha256, uniquePdf } from "../support/files";
import { DRAFT, MULTIPART, openUpload, rawForm } from "../support/multipart";
import { expect, test } from "../support/test";

const LIMIT = 5_242_880;

test("an upload answers with the receipt, and its file is on disk", async ({ app }) => {
  const bytes = await marked().jpeg().toBuffer();
  const fields = { employee_id: " Emp-104 ", merchant: "Grab Transport", category: "Travel", currency: "php" };
  const { status, body, headers } = await app.service.upload(fields, { bytes, name: "receipt.jpg" });

  expect(status).toBe(201);
  expect(body).toMatchObject({
    id: expect.stringMatching(/^[0-9a-f]{32}$/),
    ...{ employee_id: "Emp-104", merchant: "Grab Transport", category: "travel", description: "" },
    ...{ amount_cents: 1845, currency: "PHP", expense_date: "2026-02-27", original_filename: "receipt.jpg" },
    ...{ content_type: "image/jpeg", file_size: bytes.length, checksum_sha256: sha256(bytes) },
    ...{ status: "pending_review", notes: null, version: 1, pay_run_id: null, paid_at: null },
    stored_path: `${body.created_at.slice(0, 7).replace("-", "/")}/${body.id}.jpg`,
  });
  expect(await app.data.read(body.stored_path)).toEqual(bytes);
  expect((await app.service.get(headers.get("location"))).body).toEqual(body);
  expect((await app.service.receipt({ employee_id: "EMP-104" })).employee_id).toBe("Emp-104");
});

test("the bytes decide the type, whatever the name, and come back unchanged", async ({ app }) => {
  const employee = await app.person();
  const files = [
    ["image/jpeg", await marked().jpeg().toBuffer()],
    ["image/png", await marked().png().toBuffer()],
    ["image/webp", await marked().webp().toBuffer()],
    ["image/heic", heic()],
    ["application/pdf", await pdf([["Locked"]], { userPassword: "secret" })],
    ["application/pdf", Buffer.concat([Buffer.from("\ufeff\r\n "), uniquePdf()])],
  ];
  const disguises = [
    ["Reçu 領収書 (1).jpg", "image/jpg"],
    ["scan 1.2", "application/octet-stream"],
    ['the "good" one; 100%.JFIF', "image/png"],
    ["Hotel St.Moritz", ""],
  ];
  for (const [contentType, bytes] of files) {
    for (const [name, type] of disguises) {
      const receipt = await employee.receipt({}, { bytes, name, type });
      expect(receipt).toMatchObject({ content_type: contentType, original_filename: name });
      const download = await employee.get(`/receipts/${receipt.id}/file?download=1`);
      expect(download.bytes).toEqual(bytes);
      expect(download.headers.get("content-type")).toBe(contentType);
      const [, encoded, plain] = /^attachment;.*(?:filename\*=UTF-8''(.*)|filename="(.*)")$/.exec(
        download.headers.get("content-disposition"),
      );
      expect(encoded ? decodeURIComponent(encoded) : plain).toBe(name);
    }
  }
});

test("a part with no type is taken, and folders are cut from its name", async ({ app }) => {
  const employee = await app.person();
  for (const name of ["../../etc/bill.pdf", "C:\\Users\\me\\bill.pdf"]) {
    const { body } = await employee.send(
      "POST",
      "/receipts",
      rawForm(`name="file"; filename="${name}"`, uniquePdf()),
      MULTIPART,
    );
    expect(body.original_filename).toBe("bill.pdf");
  }
});

test("a refused upload names its cause, and leaves no row and no file", async ({ app }) => {
  const employee = await app.person();
  const before = await app.data.files();
  const post = (body, headers) => employee.send("POST", "/receipts", body, headers);
  const two = new FormData();
  for (const name of ["a.pdf", "b.pdf"]) two.append("file", new File([uniquePdf()], name));

  const refusals = [
    [400, /kind of file/, employee.upload({}, { bytes: Buffer.from("GIF89a"), name: "a.jpg" })],
    [400, /kind of file/, employee.upload({}, { bytes: Buffer.from("<html><script></script>%PDF-1.4") })],
    [400, /empty/, employee.upload({}, { bytes: Buffer.alloc(0) })],
    [400, /text\/html/, employee.upload({}, { type: "text/html" })],
    [400, /text\/plain/, employee.upload({}, { type: "text/plain" })],
    [400, /\.exe/, employee.upload({}, { name: "receipt.pdf.EXE" })],
    [400, /one file/, post(two)],
    [400, /part named file/, post(`${DRAFT}--B--`, MULTIPART)],
    [400, /not photo/, post(rawForm('name="photo"; filename="a.pdf"', uniquePdf()), MULTIPART)],
    [400, /malformed/, post(rawForm('name="file"; filename="a.pdf"', uniquePdf()).subarray(0, -20), MULTIPART)],
    [400, /multipart/, post("{}", { "content-type": "application/json" })],
    [403, /your own/, employee.upload({ employee_id: "someone-else" })],
    [413, /5 MB/, employee.upload({}, { bytes: pdfOfSize(LIMIT + 1) })],
    [413, /5 MB/, employee.upload({}, { bytes: pdfOfSize(LIMIT * 4) })],
    [422, /Did you mean currency/, employee.upload({ curency: "EUR" })],
    [422, /too long/, employee.upload({ description: "x".repeat(20_000) })],
    [422, /employee_id/, app.service.upload()],
  ];
  for (const [status, cause, answer] of refusals) {
    expect(await answer).toMatchObject({
      status,
      body: { detail: expect.stringMatching(cause), code: expect.stringMatching(/^[a-z_]+$/) },
    });
  }
  expect(await app.data.files()).toEqual(before);
  expect((await employee.get("/receipts")).body).toEqual([]);
});

test("all bad fields are named at once", async ({ app }) => {
  const fields = {
    employee_id: "x".repeat(65),
    merchant: " ",
    amount: "-5",
    expense_date: "03/04/2026",
    currency: "XYZ",
  };
  const { status, body } = await app.service.upload(fields);
  expect([status, Object.keys(body.fields).sort()]).toEqual([422, Object.keys(fields).sort()]);
});

test("a file of exactly the limit, and an amount over 32 bits, are kept exactly", async ({ app }) => {
  const receipt = await (
    await app.person()
  ).receipt({ amount: "25.000.000", currency: "IDR" }, { bytes: pdfOfSize(LIMIT) });
  expect(receipt).toMatchObject({ file_size: LIMIT, amount_cents: 2_500_000_000 });
});

test("a body without a length is refused at the limit, before it ends", async ({ app }) => {
  const upload = openUpload(app, await app.person());
  upload.write(Buffer.alloc(LIMIT));
  const [answer] = await once(upload, "response");
  expect([answer.statusCode, (await json(answer)).code]).toEqual([413, "too_large"]);
  upload.destroy();
});

test("a client that reads only after it has sent everything still gets its 413", async ({ app }) => {
  const upload = openUpload(app, await app.person());
  const answered = once(upload, "response");
  await once(upload.end(Buffer.alloc(LIMIT * 8)), "finish");
  expect((await answered)[0].statusCode).toBe(413);
});

test("an upload that breaks off leaves nothing", async ({ app }) => {
  const employee = await app.person();
  const before = await app.data.files();
  const upload = openUpload(app, employee);
  await expect.poll(async () => (await app.data.files()).length).toBe(before.length + 1);
  upload.destroy();
  await expect.poll(() => app.data.files()).toEqual(before);
});

test("an Idempotency-Key gives one receipt, however the retries race", async ({ app }) => {
  const [employee, other] = [await app.person(), await app.person()];
  const file = { bytes: uniquePdf(), headers: { "idempotency-key": randomUUID() } };
  const before = (await app.data.files()).length;
  const receipts = await Promise.all(Array.from({ length: 8 }, () => employee.receipt({}, file)));

  expect(new Set(receipts.map(({ id }) => id)).size).toBe(1);
  expect(await employee.upload({ amount: "18.46" }, file)).toMatchObject({
    status: 422,
    body: { code: "idempotency_key_reused" },
  });
  expect((await employee.upload({}, { ...file, bytes: uniquePdf() })).status).toBe(422);
  expect((await app.data.files()).length).toBe(before + 1);
  expect((await other.receipt({}, file)).id).not.toBe(receipts[0].id);
});

test("the size limit and the allowed types follow the settings", async ({ newApp }) => {
  const app = await newApp.running({ MAX_UPLOAD_BYTES: "4000", ALLOWED_CONTENT_TYPES: "application/pdf, image/jpg" });
  const statusOf = async (bytes) => (await app.service.upload({ employee_id: "e" }, { bytes })).status;
  expect(await Promise.all([pdfOfSize(4000), pdfOfSize(4001), heic()].map(statusOf))).toEqual([201, 413, 400]);
});
