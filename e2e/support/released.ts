// The fixtures that each release wrote, and the checks that they have to pass in every later one.
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { unzipSync } from "fflate";
import { isKnownEvent } from "@/domain/history/events";
import { toDecimal } from "@/domain/money/money";
import { PASSWORD } from "./app";
import { MONTH, approved } from "./month-end";
import { expect } from "./test";

const FOLDER = new URL("../released/", import.meta.url);

export const RELEASES = readdirSync(FOLDER);

export const fixture = (release, name) => readFileSync(new URL(`${release}/${name}`, FOLDER));

/** Wrong results that have been corrected since. Format 2 counted a line of 24.00 as settled by an expense of 20.00. */
const CORRECTIONS = [
  [/(NOODLE BAR","amount_cents":2400[^}]*"state":|NOODLE BAR,24.00,EUR,)("?)matched/g, "$1$2differs"],
  [
    /"open_count":3(,"claimed_count":1),"matched_cents":2850(,"personal_cents":1100),"missing_cents":8100/g,
    '"open_count":4$1,"matched_cents":2450$2,"missing_cents":8500',
  ],
];

/** It also quoted an employee's card lines to their manager, in flags and in the history. */
const withoutCardLines = (key, value) =>
  key === "card_line" ? undefined : key === "message" ? value.replace(/: [\d.]+ EUR on .*”/, "") : value;

function corrected(text) {
  const scene = JSON.parse(
    CORRECTIONS.reduce((json, [wrong, right]) => json.replace(wrong, right), JSON.stringify(JSON.parse(text))),
  );
  const { manager } = scene.answers;
  if (manager) scene.answers.manager = JSON.parse(JSON.stringify(manager), withoutCardLines);
  return scene;
}

/** Unpacks a fixture, and gives what its release answered on that data. */
export function unpack(release, name, folder) {
  const { "scene.json": scene, ...files } = unzipSync(fixture(release, name));
  for (const [file, bytes] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    writeFileSync(path.join(folder, file), bytes);
  }
  return corrected(Buffer.from(scene).toString());
}

/** SQLite and PostgreSQL order a report's statuses differently, and a backup may move from one to the other. */
function inOneOrder(answer) {
  if (answer.result) return { result: { data: inOneOrder(answer.result.data) } };
  const key = (row) => `${row.employee_id} ${row.currency} ${row.status}`;
  return answer.rows ? { ...answer, rows: answer.rows.toSorted((a, b) => key(a).localeCompare(key(b))) } : answer;
}

const undated = (sepa) => sepa.replace(/<ReqdExctnDt>.*<\/ReqdExctnDt>/, "");

/** A table may gain columns after its own, and an object may gain fields. A bank file stays as it was, but for a date that has passed. */
function expectSame(asked, { body, bytes }, released) {
  // The first release left out of the audit log what had been sent and taken back.
  if (asked.includes("audit.list"))
    return expect(body.result?.data.items).toEqual(
      released.result && expect.arrayContaining(released.result.data.items),
    );
  // A later release may accept more types of file, but never fewer.
  if (asked.includes("account.viewer")) {
    const { fileTypes, ...viewer } = released.result.data;
    return expect(body.result.data, asked).toMatchObject({ ...viewer, fileTypes: expect.arrayContaining(fileTypes) });
  }
  // An upgrade adds the job that rechecks unpaid expenses.
  if (asked.includes("jobs.overview") && released.result) {
    const { waiting, ...overview } = released.result.data;
    return expect(body.result.data, asked).toMatchObject({ ...overview, waiting: waiting + 1 });
  }
  if (typeof released !== "string") return expect(inOneOrder(body), asked).toMatchObject(inOneOrder(released));
  if (asked.endsWith("sepa")) return expect(undated(bytes.toString()), asked).toBe(undated(released));
  const rows = parse(released, { bom: true });
  const now = parse(bytes, { bom: true }).map((row) => row.slice(0, rows[0].length));
  expect(now, asked).toEqual(rows);
}

/** The data is whole, answers as it did, and can be worked on. */
export async function expectWhole(app, { answers, keys, email, retry }) {
  const verified = { code: 0, stdout: expect.stringContaining("All is whole") };
  expect(await app.cli(["verify"])).toMatchObject(verified);
  await app.start();
  const entries = await app.data.sql(`SELECT "subject", "action", "changes" FROM "HistoryEntry"`);
  expect(entries.filter((entry) => !isKnownEvent({ ...entry, changes: JSON.parse(entry.changes) }))).toEqual([]);
  const [admin, employee] = [app.withKey(keys.admin), app.withKey(keys.employee)];
  for (const [who, key] of Object.entries(keys))
    for (const [asked, released] of Object.entries(answers[who]))
      expectSame(asked, await app.withKey(key).get(asked), released);
  expect((await (await app.signIn(email, PASSWORD)).get("/receipts")).status).toBe(200);
  expect((await employee.get("/receipts?q=東京")).body).toHaveLength(1);

  for (const { id, amount_cents, currency, original_filename } of (await admin.get("/receipts?status=approved")).body) {
    const q = encodeURIComponent(`${toDecimal(amount_cents, currency)} "${original_filename}"`);
    expect((await admin.get(`/receipts?q=${q}`)).body.map((one) => one.id)).toContain(id);
  }

  const { bytes } = await employee.get(`/receipts/${retry.id}/file`);
  const again = await employee.upload(retry.fields, { bytes, headers: { "idempotency-key": retry.key } });
  expect([again.body.id, again.headers.get("idempotent-replayed")]).toEqual([retry.id, "true"]);
  expect((await employee.receipt({}, { bytes })).flags).toContainEqual(
    expect.objectContaining({ kind: "duplicate_file", receipt_id: retry.id }),
  );

  await app.stop();
  await app.start({ WORKERS: "1" });
  expect((await employee.read(retry)).reading.status).toBe("done");
  expect((await employee.patch(`/receipts/${retry.id}`, { amount: "4" })).status).toBe(200);
  const open = (await admin.get("/pay-runs")).body.find(({ status }) => status === "open");
  expect((await admin.patch(`/pay-runs/${open.id}/status`, { status: "cancelled" })).status).toBe(200);
  await approved(admin, "newcomer", { amount: "1" });
  const waiting = answers.admin["/pay-runs/preview?month=2026-02"].total_cents;
  expect((await admin.json("POST", "/pay-runs", MONTH)).body.total_cents).toBe(open.total_cents + waiting + 100);
  expect(await app.cli(["verify"])).toMatchObject(verified);
}
