import { readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { Dovecot } from "../support/dovecot";
import { uniquePdf } from "../support/files";
import { message } from "../support/mail";
import { expect, test as base } from "../support/test";

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern
  dovecot: async ({}, use) => {
    const server = await Dovecot.create();
    await use(server);
    await server.destroy();
  },
});

const SLOWLY = { timeout: 60_000 };
const mailsFrom = ({ email }, count) =>
  Promise.all(
    Array.from({ length: count }, () =>
      message({ from: email, attachments: [{ filename: "bill.pdf", content: uniquePdf() }] }),
    ),
  );
const draftsOf = async (person) => (await person.get("/receipts")).body.length;

test("mail is taken as it comes, past a bad message, an outage and a mailbox that is numbered anew", async ({
  newApp,
  dovecot,
}) => {
  const app = await newApp.running({ IMAP_URL: dovecot.url, WORKERS: "1" });
  const ann = await app.person();
  await dovecot.deliver("This is no mail at all.", ...(await mailsFrom(ann, 2)));
  await expect.poll(() => dovecot.counts(), SLOWLY).toEqual({ all: 3, handled: 3 });
  expect(await draftsOf(ann)).toBe(2);

  const validity = () => dovecot.use(({ mailbox }) => mailbox.uidValidity);
  const before = await validity();
  await dovecot.use((client) => client.messageFlagsRemove("1:*", ["ChitbookHandled"]));
  await dovecot.stop();
  const maildir = path.join(dovecot.folder, "home", "mail");
  for (const name of readdirSync(maildir).filter((one) => /^dovecot(\.|-uidlist)/.test(one)))
    rmSync(path.join(maildir, name));
  await expect.poll(() => app.output, SLOWLY).toContain("the mailbox could not be read");
  await dovecot.start();
  expect(await validity()).not.toBe(before);
  await dovecot.deliver(...(await mailsFrom(ann, 1)));
  await expect.poll(() => dovecot.counts(), SLOWLY).toEqual({ all: 4, handled: 4 });
  expect([await draftsOf(ann), app.output.includes("p@ss")]).toEqual([3, false]);
});

test("kills and a second instance neither lose a mail nor take one twice", async ({ newApp, dovecot }) => {
  const app = await (await newApp({ AUTH_SECRET: "one secret for all of them" })).start();
  const ann = await app.person();
  const worker = () => app.spawn(["worker"], { IMAP_URL: dovecot.url, WORKERS: "1" });
  await dovecot.deliver(...(await mailsFrom(ann, 24)));
  for (const reached of [2, 6]) {
    const doomed = worker();
    await expect.poll(() => draftsOf(ann), { ...SLOWLY, intervals: [20] }).toBeGreaterThanOrEqual(reached);
    doomed.kill("SIGKILL");
    // Wherever the kill fell, this is what one between saving and marking leaves.
    await dovecot.use((client) => client.messageFlagsRemove("1:*", ["ChitbookHandled"]));
  }
  const workers = [worker(), worker()];
  await expect
    .poll(() => dovecot.counts(), SLOWLY)
    .toEqual({ all: 24, handled: 24 })
    .finally(() => workers.forEach((one) => one.kill()));
  expect([await draftsOf(ann), (await app.cli(["verify"])).code]).toEqual([24, 0]);
});

test("an attachment with a virus makes no draft, and its mail is not kept", async ({ newApp }) => {
  const app = await newApp.running({ CLAMD_URL: process.env.TEST_CLAMD_URL });
  const ann = await app.person();
  const attachments = [
    { filename: "bad.pdf", content: Buffer.concat([uniquePdf(), Buffer.from(process.env.TEST_MALWARE)]) },
    { filename: "good.pdf", content: uniquePdf() },
  ];
  const { receipts, skipped } = (
    await app.service.send("POST", "/mail", await message({ from: ann.email, attachments }))
  ).body;
  expect([receipts.length, skipped]).toEqual([1, [{ name: "bad.pdf", reason: expect.stringContaining("virus") }]]);
  expect((await ann.get(`/receipts/${receipts[0].id}/mail`)).status).toBe(404);
});
