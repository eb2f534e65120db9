import { randomUUID } from "node:crypto";
import { report } from "./figures";
import { disturbing } from "./queries";
import type { Target } from "./target";

const PEOPLE = 20_000;

/** The people stay, so this part runs only when it is named. */
export async function benchPeople(admin: Target): Promise<void> {
  const prefix = randomUUID().slice(0, 6);
  const rows = Array.from({ length: PEOPLE }, (_, at) => `${prefix}-${at},Sample ${at},${prefix}-${at}@example.com`);
  const file = Buffer.from(["employee_id,name,email", ...rows].join("\n"));
  const figures = await disturbing(admin, async () => {
    const { status } = await admin.send("POST", "/people/import", [file], "text/csv");
    if (status !== 200) throw new Error(`The import answered ${status}.`);
  });
  report(`importing ${PEOPLE} people`, figures);
}
