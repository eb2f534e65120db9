import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { PASSWORD } from "../support/app";
import { sha256, uniquePdf } from "../support/files";
import { expect, test } from "../support/test";

const addUser = (id, ...more) => [
  "user",
  "add",
  "--employee-id",
  id,
  "--email",
  `${id}@example.com`,
  "--name",
  "Sample",
  "--role",
  "finance",
  ...more,
];

test("after a kill, receipts, files and sessions are all still there", async ({ newApp }) => {
  const app = await newApp.running();
  const session = await app.sessionOf(await app.person());
  const bytes = uniquePdf();
  const approved = (await app.service.setStatus(await session.receipt({}, { bytes }), "approved")).body;
  await app.stop("SIGKILL");

  await app.start({ TZ: "Pacific/Honolulu" });
  expect(app.output).not.toContain("/setup");
  expect((await session.get("/receipts")).body).toEqual([approved]);
  expect((await session.get(`/receipts/${approved.id}/file`)).bytes).toEqual(bytes);
  expect(await app.stop()).toBe(0);
});

test("every answer has a request id and its timing, and errors are JSON", async ({ app }) => {
  const answers = await Promise.all(
    ["/healthz", "/signin", "/icon.svg", "/receipts", "/receipts/a/b"].map((url) => app.nobody.get(url)),
  );
  answers.push(await app.service.send("PUT", "/receipts"), await app.nobody.send("POST", "/docs"));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 401, 404, 405, 405]);
  for (const { status, headers, body } of answers) {
    expect(`${headers.get("x-request-id")} ${headers.get("server-timing")}`).toMatch(/^\w{32} app;dur=[\d.]+$/);
    if (status >= 400) expect(Object.keys(body)).toEqual(["detail", "code", "fields"]);
  }
});

test("people and keys are made from the command line while the server runs", async ({ app }) => {
  await app.service.receipt({ employee_id: "CLI-1" });
  expect(await app.cli(addUser("cli-1", "--password-stdin"), { input: `${PASSWORD}\n` })).toMatchObject({
    code: 0,
    stdout: "",
  });
  expect(
    (await (await app.signIn("cli-1@example.com", PASSWORD)).get("/receipts?employee_id=cli-1")).body,
  ).toHaveLength(1);
  expect((await app.cli(addUser("cli-2"))).stdout).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/password\?token=\S+\n$/);

  const { stdout: key } = await app.cli(["key", "create", "--employee-id", "Cli-2"]);
  expect((await app.withKey(key.trimEnd()).query("account.viewer")).body).toMatchObject({
    employeeId: "cli-2",
    role: "finance",
  });
  const people = (await app.cli(["user", "list"])).stdout.trim().split("\n").map(JSON.parse);
  expect(people).toContainEqual({
    employee_id: "cli-2",
    name: "Sample",
    email: "cli-2@example.com",
    role: "finance",
    active: true,
    has_password: false,
    has_second_factor: false,
    manager: null,
    stand_in: null,
    stand_in_until: null,
    assistants: [],
  });
});

test("a command that fails says why in one line", async ({ app }) => {
  await app.admin();
  const failures = [
    [/already the id/, addUser("ROOT")],
    [/role: Choose/, addUser("new", "--role", "boss")],
    [/8 characters/, addUser("new", "--password-stdin")],
    [/no such person as ghost/, ["key", "create", "--employee-id", "ghost"]],
    [/--employee-id/, ["user", "password"]],
    [/empty data folder/, ["demo"]],
    [/port is in use/, ["serve"]],
    [/PORT must be/, ["serve"], { PORT: "http" }],
  ];
  for (const [cause, args, env] of failures) {
    const { code, stdout, stderr } = await app.cli(args, { env });
    expect([code, stdout, stderr.trim().split("\n")]).toEqual([1, "", [expect.stringMatching(cause)]]);
  }
});

test("settings come from .env too, and a short key draws a warning", async ({ newApp }) => {
  const app = await newApp({ API_KEY: "short", DATABASE_URL: undefined });
  writeFileSync(
    path.join(app.folder, ".env"),
    "\ufeffAPP_NAME=Sample <Books>\r\nDATABASE_URL=sqlite:///./receipts.db\r\nAPI_KEY=overridden\r\n",
  );
  await app.start();
  expect(app.output).toContain("API_KEY is short");
  expect(existsSync(path.join(app.folder, "receipts.db"))).toBe(true);
  expect((await app.withKey("short").get("/openapi.json")).body.info.title).toBe("Sample <Books> API");
  expect((await app.nobody.get("/docs")).bytes.toString()).not.toContain("<Books>");
  expect((await app.withKey("overridden").get("/receipts")).status).toBe(401);
});

test("the company's settings are checked, and its currency is the default", async ({ newApp }) => {
  const admin = await (await newApp.running()).admin();
  const bad = {
    home_currency: "ABC",
    iban: "DE89370400440532013001",
    bic: "X",
    routing_number: "011000016",
    colour: "red",
  };
  expect(Object.keys((await admin.patch("/settings", bad)).body.fields)).toEqual(Object.keys(bad));

  await admin.patch("/settings", { home_currency: "chf", routing_number: "011000015" });
  await admin.patch("/settings", { company_name: "Sample AG" });
  expect((await admin.get("/settings")).body).toMatchObject({
    company_name: "Sample AG",
    home_currency: "CHF",
    routing_number: "011000015",
    iban: null,
  });
  expect((await admin.receipt()).currency).toBe("CHF");
});

test("the demo fills a folder with every kind of expense over 36 months, each with a picture of its own", async ({
  newApp,
}) => {
  const app = await newApp();
  const [, email, password] = /finance +(\S+) +password: (\S+)/.exec(
    (await app.cli(["demo", "--receipts", "60"])).stdout,
  );
  const finance = await (await app.start()).signIn(email, password);
  const receipts = (await finance.get("/receipts")).body;

  const checksums = receipts.flatMap(({ files }) => files.map((file) => file.checksum_sha256));
  expect([receipts.length, new Set(checksums).size]).toEqual([60, checksums.length]);
  const kindsOf = (one) => [
    one.kind,
    `${one.files.length} files`,
    `${one.lines.length} lines`,
    one.paid_by,
    one.refund && "refund",
    one.charged_cents && "charged",
  ];
  for (const status of ["pending_review", "approved"])
    expect(receipts.filter((one) => one.status === status).flatMap(kindsOf)).toEqual(
      expect.arrayContaining(["mileage", "per_diem", "0 files", "2 files", "3 lines", "company", "refund", "charged"]),
    );
  expect((await app.cli(["verify"])).code).toBe(0);
  expect(new Set(receipts.map((receipt) => receipt.expense_date.slice(0, 7))).size).toBe(36);
  expect([...new Set(receipts.map((receipt) => receipt.employee_id))].sort()).toEqual(
    [1, 2, 3, 4, 5, 6, 7, 8].map((n) => `emp-${n}`),
  );
  expect(receipts[1].flags).toMatchObject([{ kind: "duplicate_claim", receipt_id: receipts[2].id }]);
  expect(sha256((await finance.get(`/receipts/${receipts[0].id}/file`)).bytes)).toBe(receipts[0].checksum_sha256);
});

test("metrics take a bearer token and count what happened, and the log is JSON", async ({ newApp }) => {
  const app = await (await newApp()).start();
  const receipt = await app.service.receipt({ employee_id: "a" });
  await app.service.get(`/receipts/${receipt.id}/file`);
  await app.nobody.get("/wp-admin/x");
  const bearer = { authorization: `Bearer ${app.serviceKey}` };
  const lines = (await app.nobody.get("/metrics", bearer)).bytes.toString().split("\n");
  expect(lines).toEqual(
    expect.arrayContaining([
      'chitbook_http_requests_total{method="POST",route="/receipts",status="201"} 1',
      'chitbook_http_requests_total{method="GET",route="other",status="404"} 1',
      'chitbook_http_request_duration_seconds_count{method="GET",route="/receipts/{id}/file"} 1',
      ...["uploads_total 1", "jobs_waiting 1", "review_queue_receipts 1", 'up{part="storage"} 1'].map(
        (line) => `chitbook_${line}`,
      ),
    ]),
  );
  const alerts = readFileSync(new URL("../../deploy/alerts.yml", import.meta.url), "utf8");
  for (const name of alerts.match(/chitbook_\w+/g)) expect(lines.join(), name).toContain(`${name}`);
  expect((await app.nobody.get("/receipts", bearer)).status).toBe(401);
  const logged = app.output
    .split("\n")
    .filter((line) => line.includes("requestId"))
    .map((line) => JSON.parse(line));
  expect(logged[0]).toMatchObject({ level: "info", method: "POST", path: "/receipts", status: 201 });
});

test("a body or batch past a limit, and a NUL in an id, are refused by name", async ({ app }) => {
  const admin = await app.admin();
  const asJson = { "content-type": "application/json" };
  const deep = `{"categories":${"[".repeat(5000)}${"]".repeat(5000)}}`;
  const answers = [
    await admin.send("PATCH", "/settings", deep, asJson),
    await admin.send("POST", "/api/trpc/company.change", deep, asJson),
    await admin.patch("/settings", { company_name: "x".repeat(2 ** 20) }),
    await admin.send("POST", "/people/import", Buffer.alloc(17 * 2 ** 20)),
    await admin.send("POST", "/people/import", `id,name,email\n${"a,b,c\n".repeat(20_001)}`),
  ];
  expect(answers.map(({ status, body }) => `${status} ${body.detail}`)).toEqual([
    "400 The body is nested more than 20 deep.",
    "400 The body is nested more than 20 deep.",
    "413 The body is larger than 1 MB.",
    "413 The body is larger than 16 MB.",
    "422 Import at most 20000 people at once.",
  ]);
  expect((await admin.get(`/api/trpc/${Array(21).fill("account.viewer")}?batch=1`)).status).toBe(400);
  expect([400, 404]).toContain((await admin.get("/receipts/%00")).status);
});
