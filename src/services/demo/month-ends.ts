import { addDays, addMonths, monthOf } from "@/domain/dates/calendar";
import type { Actor } from "@/domain/people/actor";
import { byDay } from "@/domain/rates/by-day";
import { read } from "@/infra/db/client";
import { saveRunStatus } from "../pay-runs/close";
import { storeRun } from "../pay-runs/create";
import { countExpenses, planRun } from "../pay-runs/plan";
import { saveRates } from "../rates/save";
import { writeAndSettle } from "../settle/settle";

/** Made-up rates, in dollars for one unit. */
const ROUGH_RATES = { EUR: 1.09, GBP: 1.27, JPY: 0.0067 };

export function addSampleRates(actor: Actor, first: string, today: string) {
  const rates = [];
  for (let date = first, step = 0; date <= today; date = addDays(date, 1), step++) {
    for (const [base, rough] of Object.entries(ROUGH_RATES)) {
      rates.push({
        date,
        base,
        quote: "USD",
        rate: String(Number((rough * (1 + Math.sin(step / 90) / 30)).toPrecision(5))),
      });
    }
  }
  return saveRates(actor, byDay(rates), "imported");
}

/** Pays a past month, except last month, which is left for the user to try a pay run on. */
export async function paySampleMonth(actor: Actor, month: string, today: string): Promise<void> {
  if (addMonths(month, 1) >= monthOf(today)) return;
  const plan = await planRun(read(), { month });
  if (countExpenses(plan) === 0) return;
  const at = new Date(`${addMonths(month, 1)}-01T00:00:00Z`);
  await writeAndSettle(async (unit) =>
    saveRunStatus(unit.tx, actor, await storeRun(unit, actor, plan, at), "paid", at),
  );
}
