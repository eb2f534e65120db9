import { freePort } from "../../scripts/free-port.mjs";
import { PASSWORD } from "../support/app";
import { MONTH, ROUTING, approved, newCompany } from "../support/month-end";
import { Mailbox } from "../support/smtp";
import { expect, test } from "../support/test";

const tokenIn = ({ text }) => /token=([\w-]+)/.exec(text)[1];

test("each kind of mail arrives, also what was queued while the mail server was down", async ({ newApp }) => {
  const mailbox = await Mailbox.create();
  const settings = { SMTP_URL: mailbox.url, MAIL_FROM: "Receipts <receipts@example.com>", WORKERS: "1" };
  const { app, admin, finance } = await newCompany(newApp, {}, settings);
  const ann = await app.person();
  const receipt = await ann.receipt({ merchant: "Café\r\nBcc: other@example.com" });
  expect((await finance.setStatus(receipt, "rejected", { notes: "Not a business meal" })).status).toBe(200);
  await expect.poll(() => app.output).toContain("job failed");
  expect(await app.data.dump()).not.toContain(ann.token);

  await mailbox.start();
  expect(tokenIn(await mailbox.find(ann.email, /invitation/))).toBe(ann.token);
  const rejection = await mailbox.find(ann.email, /rejected: Café Bcc/);
  expect(rejection).toMatchObject({
    text: expect.stringContaining("Not a business meal"),
    from: { value: [{ address: "receipts@example.com" }] },
  });

  await app.sessionOf(ann);
  for (const email of ["nobody@example.com", ann.email])
    expect((await app.nobody.mutate("account.requestReset", { email })).status).toBe(200);
  const token = tokenIn(await mailbox.find(ann.email, /Reset/));
  expect((await app.nobody.mutate("account.setPassword", { token, password: `new ${PASSWORD}` })).status).toBe(200);

  await admin.mutate("people.setBankDetails", {
    employee_id: ann.id,
    routing_number: ROUTING,
    account_number: "55501234",
  });
  expect((await mailbox.find(ann.email, /bank details/)).text).toMatch(/Sample Root changed .* ••••1234/);
  await approved(finance, ann.id);
  const run = (await finance.json("POST", "/pay-runs", MONTH)).body;
  await finance.patch(`/pay-runs/${run.id}/status`, { status: "paid" });
  await mailbox.find(ann.email, /paid: 18.45 USD/);

  await admin.mutate("people.invite", {
    employee_id: "gone",
    name: "Sample",
    email: "gone@example.com",
    role: "employee",
  });
  await expect
    .poll(async () => (await admin.query("jobs.overview")).body.failed)
    .toMatchObject([{ kind: "mail", subject: "gone@example.com", failures: 1 }]);
  await mailbox.stop();
});

test("finance gets one digest a day, however many workers start", async ({ newApp }) => {
  const mailbox = await (await Mailbox.create()).start();
  const { app, admin } = await newCompany(newApp, {}, { SMTP_URL: mailbox.url, DIGEST_HOUR: "0" });
  const fay = await app.person("finance");
  await fay.receipt();
  const worker = app.spawn(["worker"]);
  await app.stop();
  await app.start({ WORKERS: "1" });
  await mailbox.find(fay.email, /^1 expense to review/);
  await expect.poll(async () => (await admin.query("jobs.overview")).body.waiting).toBe(0);
  worker.kill();
  expect(mailbox.mails.filter(({ subject }) => subject.includes("to review"))).toHaveLength(1);
  await mailbox.stop();
});

test("with single sign-on, a reset gives nobody their first password", async ({ newApp }) => {
  const mailbox = await (await Mailbox.create()).start();
  const sso = { OIDC_ISSUER: `http://127.0.0.1:${await freePort()}`, OIDC_CLIENT_ID: "a", OIDC_CLIENT_SECRET: "b" };
  const { app } = await newCompany(newApp, {}, { SMTP_URL: mailbox.url, WORKERS: "1", ...sso });
  const [ann, bob] = [await app.person(), await app.person()];
  await app.sessionOf(bob);
  for (const { email } of [ann, bob]) await app.nobody.mutate("account.requestReset", { email });
  await mailbox.find(bob.email, /Reset/);
  expect(mailbox.mails.filter(({ to, text }) => to.text === ann.email && text.includes("token="))).toHaveLength(1);
  await mailbox.stop();
});

test("the mail server is greeted by the host of the public address", async ({ newApp }) => {
  const mailbox = await (await Mailbox.create()).start();
  const app = await newApp({ SMTP_URL: mailbox.url, WORKERS: "1", APP_URL: "https://receipts.example.com" });
  const ann = await (await app.start()).person();
  expect((await mailbox.find(ann.email, /invitation/)).greeting).toBe("receipts.example.com");
  await mailbox.stop();
});
