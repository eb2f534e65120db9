import { parse } from "csv-parse/sync";
import { expect, test } from "../support/test";

const CLAIMS = [
  {
    merchant: "Café Müller",
    amount: "10.10",
    currency: "EUR",
    expense_date: "2026-02-01",
    category: "meals",
    description: "Straße 100%",
  },
  {
    merchant: "=HYPERLINK(1)",
    amount: "0.20",
    currency: "EUR",
    expense_date: "2026-02-28",
    category: "meals",
    description: 'a, "b"\nc',
  },
  { merchant: "東京タクシー", amount: "1500", currency: "JPY", expense_date: "2026-02-28", category: "travel" },
  { merchant: "Starbucks", amount: "4.50", expense_date: "2026-03-01", category: "meals" },
  { merchant: "Shell", amount: "60", expense_date: "2026-01-31", category: "fuel" },
];

async function employeeWithClaims(app) {
  const employee = await app.person();
  const receipts = [];
  for (const claim of CLAIMS) receipts.push(await employee.receipt(claim));
  await app.service.setStatus(receipts[2], "approved");
  return { employee, receipts };
}

test("filters and sorts give the same to the owner and to finance", async ({ newApp }) => {
  const app = await newApp.running();
  const { employee, receipts } = await employeeWithClaims(app);
  const expected = {
    "": [4, 3, 2, 1, 0],
    [`employee_id=${employee.id.toUpperCase()}&employee_id=other&status=`]: [4, 3, 2, 1, 0],
    "employee_id=other": [],
    "month=2026-02": [2, 1, 0],
    "from=2026-02-28&to=2026-03-01": [3, 2, 1],
    "status=approved&status=rejected": [2],
    "category=Meals&currency=eur&currency=JPY": [1, 0],
    "q=MULLER cafe": [0],
    "q=strasse": [0],
    "q=bucks": [3],
    "q=東京": [2],
    "q=タクシー": [2],
    "q=%25": [0],
    'q="b"': [1],
    "q=NOT* OR (": [],
    "flagged=true": [],
    "sort=amount": [1, 3, 0, 2, 4],
    "sort=-expense_date&month=2026-02": [2, 1, 0],
    "sort=created_at&limit=2": [0, 1],
  };
  for (const caller of [employee, app.service]) {
    for (const [query, places] of Object.entries(expected)) {
      const { body } = await caller.get(`/receipts?${query}`);
      expect(
        body.map(({ id }) => id),
        query,
      ).toEqual(places.map((place) => receipts[place].id));
    }
  }
  await employee.patch(`/receipts/${receipts[3].id}`, { merchant: "Costa" });
  expect([
    (await app.service.get("/receipts?q=bucks")).body.length,
    (await app.service.get("/receipts?q=costa")).body.length,
  ]).toEqual([0, 1]);
});

test("following Link gives each receipt once, even while uploads arrive", async ({ app }) => {
  const { employee, receipts } = await employeeWithClaims(app);
  const seen = [];
  for (let url = "/receipts?limit=2"; url;) {
    const { body, headers } = await employee.get(url);
    seen.push(...body.map(({ id }) => id));
    url = /^<(.+)>; rel="next"$/.exec(headers.get("link") ?? "")?.[1];
    await employee.receipt();
  }
  expect(seen).toEqual(receipts.map(({ id }) => id).reverse());
});

test("bad filters are all named", async ({ app }) => {
  const { status, body } = await app.service.get(
    "/receipts?month=2026-13&status=paid&limit=1001&sort=name&from=soon&flagged=maybe",
  );
  expect([status, Object.keys(body.fields).sort()]).toEqual([
    422,
    ["flagged", "from", "limit", "month", "sort", "status"],
  ]);
  expect((await app.service.get("/receipts?cursor=nonsense")).body.fields).toHaveProperty("cursor");
  expect((await app.service.get("/reports/monthly")).body.fields).toHaveProperty("month");
});

test("the month sums by currency and status, and its CSV opens in a spreadsheet", async ({ app }) => {
  const { employee } = await employeeWithClaims(app);
  const person = { employee_id: employee.id, name: employee.name };
  expect((await employee.get("/reports/monthly?month=2026-02")).body).toEqual({
    month: "2026-02",
    rows: [
      { ...person, currency: "EUR", status: "pending_review", count: 2, amount_cents: 1030 },
      { ...person, currency: "JPY", status: "approved", count: 1, amount_cents: 1500 },
    ],
  });

  const { bytes, headers } = await employee.get("/reports/monthly?month=2026-02&format=csv");
  expect([...bytes.subarray(0, 3)]).toEqual([0xef, 0xbb, 0xbf]);
  expect(headers.get("content-disposition")).toContain("receipts-2026-02.csv");
  expect(parse(bytes, { bom: true, columns: true })).toMatchObject([
    { merchant: "Café Müller", amount: "10.10", currency: "EUR", expense_date: "2026-02-01" },
    { merchant: "'=HYPERLINK(1)", amount: "0.20", description: 'a, "b"\r\nc' },
    { merchant: "東京タクシー", amount: "1500", status: "approved" },
  ]);
});
