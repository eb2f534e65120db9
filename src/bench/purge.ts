import { addDays, localDay } from "@/domain/dates/calendar";
import { report } from "./figures";
import { disturbing } from "./queries";
import type { Server } from "./server";
import type { Target } from "./target";

/** Purges the oldest months of the demo's three years for good, so this part runs only when it is named. */
export async function benchPurge(admin: Target, server: Server): Promise<void> {
  const start = addDays(localDay(new Date()), 90).slice(5).replace("02-29", "03-01");
  await admin.ok("PATCH", "/settings", { retention_years: 2, financial_year_start: start });
  let output = "";
  report(
    "a purge, with its verify",
    await disturbing(admin, async () => (output = await server.command("purge", "--yes"))),
  );
  report("  it says", output.split("\n")[0] ?? "");
}
