import { rmSync } from "node:fs";
import path from "node:path";
import sharp from "sharp";
import { ON_ONE_MACHINE } from "../support/backends";
import { uniquePdf, CLAIM } from "../support/files";
import { FORWARDED_RIDE, RIDE, message } from "../support/mail";
import { newCompany } from "../support/month-end";
import { Mailbox } from "../support/smtp";
import { expect, test } from "../support/test";
import { tillPhoto } from "../support/till";

const post = async (app, options, query = "") =>
  (await app.service.send("POST", `/mail${query}`, Buffer.isBuffer(options) ? options : await message(options))).body;
const attached = (name = "bill.pdf") => ({ filename: name, content: uniquePdf() });
const flat = (width, height) =>
  sharp({ create: { width, height, channels: 3, background: "teal" } })
    .png()
    .toBuffer();

test("each receipt in a mail becomes a draft, once, and its decoration does not", async ({ app }) => {
  const ann = await app.person();
  const inner = await message({
    from: "shop@example.com",
    attachments: [attached("Rechnung März.pdf"), attached("AGB.pdf")],
  });
  const raw = await message({
    from: `Ann <${ann.email.toUpperCase()}>`,
    html: '<p>Pasted:</p><img src="cid:photo"><img src="cid:logo"><img src="cid:pixel">',
    attachments: [
      { filename: "image001.jpg", cid: "photo", content: await tillPhoto() },
      { filename: "image002.png", cid: "logo", content: await flat(400, 400) },
      { filename: "p.png", cid: "pixel", content: await flat(1, 1) },
      { filename: "invite.ics", content: "BEGIN:VCALENDAR" },
      { ...attached(), contentType: "application/octet-stream" },
      { filename: "order.eml", contentType: "message/rfc822", content: inner },
    ],
  });
  const { receipts, skipped } = await post(app, raw);
  expect(receipts.map(({ original_filename: name }) => name).sort()).toEqual([
    "Rechnung März.pdf",
    "bill.pdf",
    "image001.jpg",
  ]);
  expect(skipped.map(({ name }) => name).sort()).toEqual(["AGB.pdf", "image002.png", "invite.ics", "p.png"]);
  expect(await ann.fresh(receipts[0])).toMatchObject({
    status: "draft",
    employee_id: ann.id,
    mail: { from: ann.email, subject: "Lunch" },
  });

  const redelivered = Buffer.from(
    `Received: by another.example\n${raw.toString("latin1").replaceAll("\r\n", "\n")}`,
    "latin1",
  );
  for (const again of [raw, redelivered]) expect((await post(app, again)).receipts).toEqual([]);
  expect((await ann.get("/receipts")).body).toHaveLength(3);
  const download = await ann.get(`/receipts/${receipts[0].id}/mail`);
  expect([download.bytes.equals(raw), download.headers.get("content-disposition")]).toEqual([
    true,
    expect.stringMatching(/^attachment/),
  ]);

  const [admin, bob] = [await app.admin(), await app.person()];
  const path = `/receipts/${receipts[0].id}`;
  await ann.patch(path, CLAIM);
  await ann.setStatus(receipts[0], "pending_review");
  expect((await admin.patch(path, { employee_id: bob.id })).body.mail.subject).toBe("Lunch");
  expect((await bob.get(path)).body).toMatchObject({ employee_id: bob.id, mail: null });
  expect([(await bob.get(`${path}/mail`)).status, (await admin.get(`${path}/mail`)).status]).toEqual([404, 200]);
});

test("a mail that is the receipt is drawn and read as its first sender's, and never approves itself", async ({
  newApp,
}) => {
  const { app } = await newCompany(
    newApp,
    { home_currency: "EUR", auto_approve_below: "100", audit_percent: 0 },
    { WORKERS: "1" },
  );
  const ann = await app.person();
  const shop = {
    from: "Swiftcab <noreply@swiftcab.example>",
    date: new Date("2026-02-17T12:00:00Z"),
    html: RIDE,
    text: undefined,
  };
  for (const [options, query] of [
    [{ from: `Ann Sample <${ann.email}>`, subject: "Fwd: Your ride", html: FORWARDED_RIDE }],
    [{ from: ann.email, attachments: [{ contentType: "message/rfc822", content: await message(shop) }] }],
    [shop, `?employee_id=${ann.id}`],
  ]) {
    const { receipts } = await post(app, options, query);
    const draft = await ann.read(receipts[0]);
    expect([receipts.length, draft]).toMatchObject([
      1,
      {
        merchant: "Swiftcab",
        expense_date: "2026-02-17",
        amount_cents: 2140,
        currency: "EUR",
        reading: { source: "mail" },
      },
    ]);
    if (query)
      expect((await ann.setStatus(draft, "pending_review")).body).toMatchObject({
        status: "pending_review",
        flags: [],
      });
    else await ann.send("DELETE", `/receipts/${draft.id}`);
  }
});

test("strangers, forgeries and automatic replies are turned away in silence, and a known sender is told", async ({
  newApp,
}) => {
  const mailbox = await (await Mailbox.create()).start();
  const { app, admin } = await newCompany(
    newApp,
    {},
    { SMTP_URL: mailbox.url, WORKERS: "1", MAIL_AUTHSERV_ID: "mx.example.com" },
  );
  const [ann, gone] = [await app.person(), await app.person()];
  await admin.patch(`/people/${gone.id}`, { active: false });
  const withResults = async (...results) =>
    Buffer.concat([
      Buffer.from(results.map((one) => `Authentication-Results: ${one}\r\n`).join("")),
      await message({ from: ann.email, attachments: [attached()] }),
    ]);
  const refused = [
    [{ from: "stranger@example.org", attachments: [attached()] }, "not an active person"],
    [{ from: gone.email, attachments: [attached()] }, "not an active person"],
    [{ from: ann.email, headers: { "Auto-Submitted": "auto-replied" }, attachments: [attached()] }, "automatic reply"],
    [
      await withResults(
        "other.example; dmarc=pass",
        "MX.example.com (x; dmarc=pass); dmarc=fail",
        "mx.example.com; dmarc=pass",
      ),
      "DMARC",
    ],
    [
      {
        from: ann.email,
        attachments: Array.from({ length: 101 }, () => ({ filename: "a.txt", content: "a" })),
        subject: "Many",
      },
      "at most 100",
    ],
    [{ from: ann.email, text: "I forgot the photo." }, "No receipt"],
  ];
  for (const [options, why] of refused)
    expect(await post(app, options)).toMatchObject({
      receipts: [],
      skipped: [{ reason: expect.stringContaining(why) }],
    });
  expect(
    (
      await post(
        app,
        await withResults(
          'mx.example.com; spf=pass smtp.mailfrom="; dmarc=fail"; dmarc=pass',
          "mx.example.com; dmarc=fail",
        ),
      )
    ).receipts,
  ).toHaveLength(1);
  expect((await admin.query("mail.turnedAway")).body).toHaveLength(refused.length);

  await expect.poll(async () => (await admin.query("jobs.overview")).body.waiting).toBe(0);
  expect(mailbox.mails.filter(({ subject }) => subject.includes("could not")).map(({ to }) => to.text)).toEqual([
    ann.email,
    ann.email,
  ]);

  const fromHome = () => post(app, { from: "ann@home.example", attachments: [attached()] });
  await ann.mutate("mail.addAddress", { address: "Ann@home.example" });
  const [, token] = /confirm=(\S+)/.exec((await mailbox.find("ann@home.example", /Confirm/)).text);
  expect([(await fromHome()).receipts, (await admin.mutate("mail.confirmAddress", { token })).status]).toEqual([
    [],
    403,
  ]);
  await ann.mutate("mail.confirmAddress", { token });
  expect((await fromHome()).receipts).toMatchObject([{ employee_id: ann.id }]);
  await mailbox.stop();
});

test("the raw message is backed up and verified", async ({ newApp }) => {
  const app = await newApp.running(ON_ONE_MACHINE);
  await post(app, { from: (await app.person()).email, attachments: [attached()] });
  const backup = path.join(app.folder, "backup");
  expect([(await app.cli(["verify"])).code, (await app.cli(["backup", backup])).code]).toEqual([0, 0]);
  rmSync(path.join(app.folder, "receipts", "mail"), { recursive: true });
  expect(await app.cli(["verify"])).toMatchObject({ code: 1, stdout: expect.stringContaining(".eml is missing") });

  const restored = await newApp(ON_ONE_MACHINE);
  expect([(await restored.cli(["restore", backup])).code, (await restored.cli(["verify"])).code]).toEqual([0, 0]);
});
