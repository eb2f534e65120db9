import { PASSWORD } from "../support/app";
import { expect, test } from "../support/test";

const statusOf = async (caller, url = "/receipts") => (await caller.get(url)).status;

test("a changed role, a revoked key and a deactivation hold from the next request", async ({ app }) => {
  const [admin, person] = [await app.admin(), await app.person("admin")];
  const session = await app.sessionOf(person);
  const both = async (url) => [await statusOf(session, url), await statusOf(person, url)];
  const change = (to) => admin.mutate("people.change", { employee_id: person.id, ...to });
  expect(await both("/settings")).toEqual([200, 200]);

  await change({ role: "employee" });
  expect(await both("/settings")).toEqual([403, 403]);
  await change({ active: false });
  expect(await both()).toEqual([401, 401]);
  expect((await session.get("/api/auth/session")).body).toEqual({});
  expect((await app.signIn(person.email, PASSWORD)).answer.status).toBe(401);
  await change({ active: true });
  expect(await both()).toEqual([401, 200]);
  await admin.mutate("keys.revoke", { id: person.keyId });
  expect(await statusOf(person)).toBe(401);
});

test("a new password and signing out each end a session, though its cookie is kept", async ({ app }) => {
  const person = await app.person();
  const first = await app.sessionOf(person);
  expect(
    (await first.mutate("account.changePassword", { current: "a guess", password: "another password" })).status,
  ).toBe(422);
  await first.mutate("account.changePassword", { current: PASSWORD, password: "another password" });
  expect(await statusOf(first)).toBe(401);

  const second = await app.signIn(` ${person.email.toUpperCase()} `, "another password");
  expect(await statusOf(second)).toBe(200);
  await second.send("POST", "/api/auth/signout", new URLSearchParams({ csrfToken: second.csrfToken }));
  expect(await statusOf(second)).toBe(401);
});

test("a link works once, and a newer one replaces it", async ({ app }) => {
  const person = await app.person();
  const use = (token, password = PASSWORD) => app.nobody.mutate("account.setPassword", { token, password });
  const newer = new URL((await app.cli(["user", "password", "--employee-id", person.id])).stdout).searchParams.get(
    "token",
  );

  expect((await use(person.token)).body.code).toBe("dead_link");
  expect((await use(newer, "short")).body.fields).toHaveProperty("password");
  expect((await Promise.all([use(newer), use(newer)])).map(({ status }) => status).sort()).toEqual([200, 403]);
});

test("guesses are limited, in parallel too, whatever address they claim", async ({ app }) => {
  const [person, other] = [await app.person(), await app.person()];
  await app.sessionOf(person);
  const guesses = await Promise.all(
    Array.from({ length: 9 }, (_, n) => app.signIn(person.email, "wrong", { "x-forwarded-for": `192.0.2.${n}` })),
  );
  expect(guesses.map(({ answer }) => answer.status).sort()).toEqual([...Array(5).fill(401), ...Array(4).fill(429)]);

  const { answer } = await app.signIn(person.email, PASSWORD);
  expect([answer.status, Number(answer.headers.get("retry-after")) > 800]).toEqual([429, true]);
  expect(await statusOf(await app.sessionOf(other))).toBe(200);
});

test("a change that rides on a cookie from another site is refused", async ({ app }) => {
  const session = await app.sessionOf(await app.person());
  const { id } = await session.receipt({}, { headers: { origin: app.url, "sec-fetch-site": "same-origin" } });
  for (const headers of [{ origin: "https://other.example" }, { origin: "null" }, { "sec-fetch-site": "same-site" }]) {
    const answers = [
      await session.upload({}, { headers }),
      await session.patch(`/receipts/${id}`, { amount: "1" }, headers),
      await session.mutate("receipts.edit", { id, amount: "1" }, headers),
    ];
    expect(answers).toMatchObject(Array(3).fill({ status: 403, body: { code: "cross_site" } }));
  }
  expect((await session.query("receipts.edit", { id, amount: "1" })).status).toBe(405);
  expect((await session.get("/receipts")).body).toMatchObject([{ amount_cents: 1845 }]);
});

test("behind HTTPS the cookie is secure, and no secret is stored or logged", async ({ newApp }) => {
  const app = await newApp.running({ APP_URL: "https://receipts.example.com", LOG_LEVEL: "debug" });
  const person = await app.person();
  await app.nobody.get(`/password?token=${person.token}`);
  const session = await app.sessionOf(person);
  const cookie = session.answer.headers.getSetCookie().find((line) => line.includes("session-token"));
  expect(cookie).toMatch(/^__Secure-.*HttpOnly; Secure; SameSite=Lax/);
  expect(await statusOf(session)).toBe(200);

  const iban = "DE89370400440532013000";
  expect((await (await app.admin()).patch("/settings", { iban: "de89 3704 0044 0532 0130 00" })).body.iban).toBe(iban);
  const stored = (await app.data.dump()) + app.output;
  expect(stored).toContain(person.email);
  for (const secret of [PASSWORD, person.token, person.headers["x-api-key"], app.serviceKey, iban])
    expect(stored.includes(secret)).toBe(false);
});

test("the only admin can be neither demoted nor deactivated", async ({ newApp }) => {
  const admin = await (await newApp.running()).admin();
  for (const change of [{ role: "finance" }, { active: false }]) {
    expect((await admin.mutate("people.change", { employee_id: "root", ...change })).body.code).toBe("last_admin");
  }
  expect(await statusOf(admin, "/settings")).toBe(200);
});

test("each caller has a rate limit of their own", async ({ newApp }) => {
  const app = await newApp.running({ RATE_LIMIT: "3" });
  for (let count = 0; count < 3; count++) expect(await statusOf(app.service)).toBe(200);
  for (const answer of [await app.service.get("/receipts"), await app.service.query("receipts.list", {})]) {
    expect([answer.status, answer.headers.has("retry-after")]).toEqual([429, true]);
  }
  expect(await statusOf(await app.admin())).toBe(200);
});
