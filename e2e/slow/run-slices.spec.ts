import { localDay, monthOf } from "@/domain/dates/calendar";
import { expect, test } from "../support/test";

test("a run that is killed while it is built or cancelled leaves nothing to see, and nothing locked", async ({
  newApp,
}) => {
  test.slow();
  const app = await newApp();
  await app.cli(["demo", "--receipts", "40"]);
  await app.start();
  const [finance, month] = [app.service, monthOf(localDay(new Date()))];
  const state = async () => [
    (await finance.get(`/pay-runs/preview?month=${month}`)).body.total_cents,
    (await finance.get("/receipts?status=approved&paid=false")).body.map((one) => one.pay_run_id),
  ];
  const before = await state();

  for (const stage of ["building", "releasing"]) {
    const run = (await finance.json("POST", "/pay-runs", { month })).body;
    await finance.patch(`/pay-runs/${run.id}/status`, { status: "cancelled" });
    await app.stop("SIGKILL");
    // These are the rows as a kill leaves them: all lines are written and hold their expenses, and the run does not count.
    const id = stage === "building" ? "0".repeat(32) : run.id;
    const [{ seq }] = await app.data.sql(`SELECT "seq" FROM "PayRun" WHERE "id" = '${run.id}'`);
    const target = stage === "building" ? 9999 : seq;
    if (stage === "building") {
      await app.data
        .sql(`INSERT INTO "PayRun" ("seq", "id", "month", "status", "currency", "total", "receiptCount", "payer", "held", "createdAt")
        SELECT ${target}, '${id}', "month", "status", "currency", "total", "receiptCount", "payer", "held", "createdAt" FROM "PayRun" WHERE "seq" = ${seq}`);
      await app.data
        .sql(`INSERT INTO "PayLine" ("runSeq", "receiptSeq", "receiptId", "payeeNumber", "amount", "rate", "rateDate")
        SELECT ${target}, "receiptSeq", "receiptId", "payeeNumber", "amount", "rate", "rateDate" FROM "PayLine" WHERE "runSeq" = ${seq}`);
    }
    await app.data.sql(`UPDATE "PayRun" SET "stage" = '${stage}' WHERE "seq" = ${target}`);
    await app.data.sql(`UPDATE "PayLine" SET "liveSeq" = "receiptSeq" WHERE "runSeq" = ${target}`);
    await app.data.sql(
      `UPDATE "Receipt" SET "payRunId" = '${id}' WHERE "seq" IN (SELECT "receiptSeq" FROM "PayLine" WHERE "runSeq" = ${target})`,
    );
    await app.start();
    expect(await state()).toEqual(before);
    expect((await finance.get(`/pay-runs/${id}`)).status).toBe(stage === "building" ? 404 : 200);
    expect(await app.data.sql(`SELECT "seq" FROM "Receipt" WHERE "payRunId" = '${id}'`)).toEqual([]);
  }
  expect((await app.cli(["verify"])).code).toBe(0);
});
