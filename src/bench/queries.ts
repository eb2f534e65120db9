import { setTimeout } from "node:timers/promises";
import { addMonths, localDay, monthOf } from "@/domain/dates/calendar";
import { SORTS } from "@/domain/expenses/sorts";
import { RUN_FORMATS, type PayRun } from "@/domain/pay-runs/pay-run";
import { counted } from "@/domain/text/text";
import { ms, percentile, report, seconds, timed } from "./figures";
import type { Target } from "./target";
import { uploader } from "./uploads";

const WARM_UP = 10;
const ROUNDS = 100;
const DEEP_PAGES = 20;

const thisMonth = monthOf(localDay(new Date()));
const lastMonth = addMonths(thisMonth, -1);

async function p95(target: Target, path: string, rounds = ROUNDS): Promise<number> {
  const times = [];
  for (let round = 0; round < WARM_UP + rounds; round++) times.push(await timed(() => target.ok("GET", path)));
  return percentile(times.slice(WARM_UP), 0.95);
}

async function deepPage(target: Target): Promise<string> {
  let path = "/receipts?sort=-amount&limit=1000";
  for (let page = 0; page < DEEP_PAGES; page++)
    path = /<(.*)>/.exec(String((await target.ok("GET", path)).headers.link))?.[1] ?? path;
  return path.replace("limit=1000", "limit=50");
}

export async function benchQueries(target: Target): Promise<void> {
  const filters = {
    queue: "status=pending_review",
    "finance's part of the queue": "waiting_for=me",
    "one employee": "employee_id=emp-1",
    "one month": `month=${lastMonth}`,
    "rejected travel": "status=rejected&category=travel",
    all: "",
  };
  for (const [name, filter] of Object.entries(filters)) {
    const times = [];
    for (const sort of SORTS) times.push(await p95(target, `/receipts?limit=50&sort=${sort}&${filter}`));
    report(
      `first page, ${name}, p95 of the slowest sort`,
      `${ms(Math.max(...times))} (${SORTS[times.indexOf(Math.max(...times))]})`,
    );
  }
  report("a deep page, p95", ms(await p95(target, await deepPage(target))));
  const searches = {
    "a common word": "q=harbor",
    "an absent word": "q=zeppelin",
    "a common word, by amount": "q=harbor&sort=-amount",
    "a common word in the queue": "q=harbor&status=pending_review",
    "two absent letters": "q=zq",
  };
  for (const [name, search] of Object.entries(searches))
    report(`search for ${name}, p95`, ms(await p95(target, `/receipts?limit=50&${search}`, 20)));
  const absent = [
    "category=none",
    "currency=ISK",
    "project=none",
    "trip=none",
    "kind=per_diem&paid_by=company",
    "category=none&sort=-amount",
  ];
  const slowest = [];
  for (const filter of absent) slowest.push(await p95(target, `/receipts?limit=50&${filter}`, 20));
  report("a filter that matches nothing, p95", ms(Math.max(...slowest)));
  report(
    "two common filters that nothing has both of, p95",
    ms(await p95(target, "/receipts?limit=50&category=software&currency=JPY", 20)),
  );
  report("flagged receipts, p95", ms(await p95(target, "/receipts?limit=50&flagged=true", 20)));
  report("a month's report, p95", ms(await p95(target, `/reports/monthly?month=${lastMonth}`, 40)));
  report("its overview in the home currency, p95", ms(await p95(target, `/reports/overview?month=${lastMonth}`, 10)));
  const input = encodeURIComponent(JSON.stringify({ month: lastMonth }));
  report("its chart of twelve months, p95", ms(await p95(target, `/api/trpc/reports.trend?input=${input}`, 10)));
}

export async function benchManager(manager: Target): Promise<void> {
  report("a manager's queue, first page, p95", ms(await p95(manager, "/receipts?limit=50&waiting_for=me")));
  report("all that a manager can see, first page, p95", ms(await p95(manager, "/receipts?limit=50")));
}

/** Times `work`, and the slowest read and upload that others make meanwhile. */
export async function disturbing(target: Target, work: () => Promise<unknown>): Promise<string> {
  let isBusy = true;
  async function slowest(request: () => Promise<unknown>) {
    let most = 0;
    for (; isBusy; await setTimeout(40)) most = Math.max(most, await timed(request));
    return ms(most);
  }
  const upload = await uploader(target, 100_000);
  const list = () => target.ok("GET", "/receipts?limit=50");
  // Next.js loads its code at the first request, which is no wait behind the work.
  await Promise.all([upload(), list()]);
  const others = Promise.all([slowest(list), slowest(upload)]);
  const elapsed = await timed(work).finally(() => (isBusy = false));
  const [read, written] = await others;
  return `${seconds(elapsed)}; meanwhile a list took at most ${read}, an upload ${written}`;
}

/** The run is cancelled again, so the bench can be repeated. */
export async function benchMonthEnd(target: Target): Promise<void> {
  report("a run's preview", await disturbing(target, () => target.ok("GET", `/pay-runs/preview?month=${thisMonth}`)));
  let made = Buffer.alloc(0) as Buffer;
  const making = await disturbing(
    target,
    async () => (made = (await target.ok("POST", "/pay-runs", { month: thisMonth })).body),
  );
  const run = JSON.parse(made.toString()) as PayRun;
  report(`a pay run of ${counted(run.receipt_count, "receipt")}`, making);
  try {
    report(
      "  opening it, with its late warnings",
      await disturbing(target, () => target.ok("GET", `/pay-runs/${run.id}`)),
    );
    for (const format of RUN_FORMATS.filter((one) => one !== (run.currency === "EUR" ? "nacha" : "sepa"))) {
      report(
        `  its ${format}`,
        await disturbing(target, () => target.ok("GET", `/pay-runs/${run.id}/export?format=${format}`)),
      );
    }
  } finally {
    report(
      "  cancelling it",
      await disturbing(target, () => target.ok("PATCH", `/pay-runs/${run.id}/status`, { status: "cancelled" })),
    );
  }
}

/** Paying cannot be undone, so this part runs only when it is named. */
export async function benchPaying(target: Target): Promise<void> {
  const run = JSON.parse((await target.ok("POST", "/pay-runs", { month: thisMonth })).body.toString()) as PayRun;
  report(
    `marking ${counted(run.receipt_count, "receipt")} paid`,
    await disturbing(target, () => target.ok("PATCH", `/pay-runs/${run.id}/status`, { status: "paid" })),
  );
}

export async function benchMonthFiles(target: Target, formats: readonly string[]): Promise<void> {
  for (const format of formats) {
    report(
      `the month's ${format}`,
      await disturbing(target, () => target.ok("GET", `/reports/monthly?month=${lastMonth}&format=${format}`)),
    );
  }
}
