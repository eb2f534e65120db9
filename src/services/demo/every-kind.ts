import type { Entry, Expense } from "@/domain/expenses/expense";
import { addDays, monthOf } from "@/domain/dates/calendar";
import { toDecimal } from "@/domain/money/money";
import type { Actor } from "@/domain/people/actor";
import { changeStatus } from "../approvals/change-status";
import { enterExpense } from "../expenses/enter";
import { addFile } from "../files/attach";
import { FINANCE } from "./sample-people";
import { sampleOf, type SampleReceipt } from "./sample-receipts";
import { SHOPS } from "./sample-shops";
import { drawnFile, uploadSample } from "./upload-sample";

export const KINDS_OF_EXPENSE = 8;

/** Adds one expense of each kind through the normal services, either pending or approved for last month's run. */
export async function addEveryKind(
  [traveller, driver]: [Actor, Actor],
  after: number,
  today: string,
  isApproved: boolean,
): Promise<void> {
  const day = isApproved ? addDays(`${monthOf(today)}-01`, -1) : today;
  let number = after;
  function sample(shopName: string, lines: SampleReceipt["lines"], description: string): SampleReceipt {
    const shop = SHOPS.find(({ name }) => name.startsWith(shopName));
    if (!shop) throw new Error(`There is no sample shop ${shopName}.`);
    return sampleOf(++number, day, shop, lines, description);
  }
  const upload = (one: SampleReceipt, more: Record<string, string>) =>
    uploadSample(traveller, one, { tax: toDecimal(one.tax, one.claim.currency), ...more });
  const enter = async (owner: Actor, entry: Entry) => (await enterExpense(owner, entry)).expense;
  const trip = { trip: "Chicago trade fair", project: "Trade fairs" };

  const hotel = sample(
    "Juniper",
    [
      ["Room, two nights", 33_800],
      ["Breakfast", 4400],
      ["Minibar", 1800],
    ],
    "Two nights at the fair",
  );
  const lines = [{ amount: "395.46" }, { amount: "51.48", category: "meals" }, { amount: "21.06", personal: true }];
  const stay = await upload(hotel, { ...trip, lines: JSON.stringify(lines) });
  await addFile(
    traveller,
    stay.id,
    await drawnFile({ ...hotel, lines: [["Paid at the desk", hotel.claim.amount - hotel.tax]] }, false),
  );

  const expenses: Expense[] = [
    stay,
    await upload(sample("Paper", [["Returned: USB-C cable", 1599]], "The wrong cable"), { refund: "true" }),
    await upload(sample("Lumen", [["Yearly plan", 29_000]], "Design tool"), { paid_by: "company", project: "Website" }),
    await upload(
      sample(
        "Noodle",
        [
          ["Set menu", 4000],
          ["Sake", 1000],
        ],
        "Dinner with a customer",
      ),
      {
        paid_by: "company",
        lines: JSON.stringify([{ amount: "43.20" }, { amount: "10.80", personal: true }]),
      },
    ),
    await upload(sample("Gasthaus", [["Tagesgericht", 3300]], "Dinner in Berlin"), { charged: "43.10" }),
    await enter(driver, {
      kind: "mileage",
      expense_date: day,
      distance: "101",
      vehicle: "car",
      description: "To the warehouse and back",
    }),
    await enter(traveller, {
      kind: "per_diem",
      place: "Sample City",
      start: addDays(day, -3),
      end: day,
      provided: { [addDays(day, -1)]: ["breakfast"] },
      ...trip,
    }),
    await enter(driver, {
      kind: "receipt",
      merchant: "Quay Street Parking",
      amount: "9.00",
      expense_date: day,
      category: "travel",
      description: "The machine printed no ticket",
    }),
  ];
  if (isApproved) for (const { id } of expenses) await changeStatus(FINANCE, id, { status: "approved" });
}
