import { uniquePdf } from "../support/files";
import { Relay } from "../support/relay";
import { expect, test } from "../support/test";

for (const [setting, readiness] of [
  ["DATABASE_URL", 503],
  ["AWS_ENDPOINT_URL", 503],
  ["CLAMD_URL", 200],
]) {
  test(`while ${setting} is down an upload is a 503 and leaves nothing, and then all works again`, async ({
    newApp,
  }) => {
    const app = await newApp({ WORKERS: "1" });
    const relay = await Relay.to(app.env[setting]);
    await app.start({ [setting]: relay.url });
    const upload = () => app.service.upload({ employee_id: "a" });
    const first = await app.service.read((await upload()).body);

    relay.cut();
    for (const { status, headers } of [await upload(), await upload()])
      expect([status, headers.get("retry-after")]).toEqual([503, "5"]);
    expect([(await app.nobody.get("/healthz")).status, (await app.nobody.get("/readyz")).status]).toEqual([
      200,
      readiness,
    ]);
    expect(await app.data.files()).toEqual([first.stored_path]);

    await relay.open();
    expect((await app.service.read((await upload()).body)).reading.status).toBe("done");
    expect((await app.cli(["verify"])).stdout).toContain("2 receipts");
    expect(app.output).not.toContain(new URL(app.env.DATABASE_URL).password);
  });
}

test("an infected file is refused, alone and in a batch", async ({ newApp }) => {
  const app = await newApp.running();
  const infected = Buffer.concat([uniquePdf(), Buffer.alloc(200_000, " "), Buffer.from(process.env.TEST_MALWARE)]);
  expect(await app.service.upload({ employee_id: "a" }, { bytes: infected })).toMatchObject({
    status: 400,
    body: { code: "malware" },
  });
  const { body } = await app.service.batch({ "a.pdf": infected, "b.pdf": uniquePdf() }, { employee_id: "a" });
  expect(body).toMatchObject([{ error: { code: "malware" } }, { receipt: { status: "draft" } }]);
  expect(await app.data.files()).toHaveLength(1);
});

test("a file larger than the scanner takes is not let through", async ({ newApp }) => {
  const app = await newApp.running({ MAX_UPLOAD_BYTES: "9000000", CLAMD_URL: process.env.TEST_CLAMD_SOCKET });
  const upload = (padding) =>
    app.service.upload({ employee_id: "a" }, { bytes: Buffer.concat([uniquePdf(), Buffer.alloc(padding, " ")]) });
  expect([(await upload(8_000_000)).body.code, (await upload(10)).status]).toEqual(["scanner_unavailable", 201]);
});

test("the store refuses a wrong secret and an altered address, and the log says that it was the key", async ({
  newApp,
}) => {
  const app = await newApp.running();
  const { id } = await app.service.receipt({ employee_id: "a" });
  const redirect = await fetch(`${app.url}/receipts/${id}/file`, { headers: app.service.headers, redirect: "manual" });
  const signed = redirect.headers.get("location");
  expect([(await fetch(signed)).status, (await fetch(signed.replace("Expires=60", "Expires=61"))).status]).toEqual([
    200, 403,
  ]);

  await app.stop();
  await app.start({ AWS_SECRET_ACCESS_KEY: "a wrong secret" });
  const { status, body } = await app.service.upload({ employee_id: "a" });
  expect([status, body.code]).toEqual([503, "store_denied"]);
  expect(body.detail).toContain("SignatureDoesNotMatch");
  expect(app.output).toContain("the S3 store refused the key");
  expect(app.output).not.toMatch(/not answering|S3 store failed/);
});
