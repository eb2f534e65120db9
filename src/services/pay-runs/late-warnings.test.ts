import { expect, test, vi } from "vitest";
import {
  MONTH,
  aboutMoney,
  charge,
  move,
  paper,
  readFiles,
  send,
  sendUnread,
  useCompany,
} from "../../../e2e/support/scene";
import { closeRun } from "./close";
import { createRun } from "./create";
import { getRun } from "./get";

vi.mock("@/infra/decoder/process", () => import("../../../e2e/simulation/decoder"));

const by = useCompany();

test("an open run shows what has come up since it was made, apart from the warnings that it keeps", async () => {
  const hotel = await move(by.fay, await send(by.ann, paper("Juniper Hotel", "480.00")), "approved");
  const lunch = await move(
    by.fay,
    await sendUnread(by.bob, paper("Noodle Bar", "18.45"), { amount: "184.50" }),
    "approved",
  );
  const made = await createRun(by.fay, MONTH);
  expect(await getRun(by.fay, made.id)).toEqual(made);
  expect(made).toMatchObject({
    late_warnings: [],
    unread_count: 1,
    warnings: [{ kind: "no_account" }, { kind: "no_account" }],
  });

  await charge(by.ann, ["JUNIPER HOTEL", "480.00"]);
  await readFiles();
  const { warnings, late_warnings } = await getRun(by.fay, made.id);
  expect(warnings).toEqual(made.warnings);
  expect(late_warnings).toMatchObject([
    { kind: "company_card", receipt_id: hotel.id, employee_id: "ann" },
    { kind: "late_flag", receipt_id: lunch.id, message: expect.stringContaining("18.45") },
  ]);
  expect(aboutMoney((await closeRun(by.fay, made.id, "paid")).late_warnings)).toEqual([]);
});
