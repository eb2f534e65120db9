// A made-up month of company cards, with the right expense for each line.
import { addDays } from "@/domain/dates/calendar";
import { seededRandom } from "@/services/demo/sample-receipts";

// The merchant, how banks write it, its category and, where it has one, its fixed price.
const SHOPS = [
  ["Bean There", "SQ *BEAN THERE", "meals", 450],
  ["Juniper Court Hotel", "JUNIPER CT HTL 0042 DENVER CO", "lodging"],
  ["Juniper Books", "JUNIPER BOOKS DENVER", "supplies"],
  ["Noodle & Co.", "TST* NOODLE AND CO - 12", "meals"],
  ["Gasthaus Müller", "GASTHAUS MUELLER BERLIN DE", "meals"],
  ["Northwind Air Lines", "NORTHWIND 0062233445", "travel"],
  ["Metro City Transit", "MCT*FARE 8812", "travel", 275],
  ["Parcelworks", "PRCLWRKS MKTP US*2K4XY9", "supplies"],
  ["Luigi's Trattoria", "LUIGIS TRATTORIA NEW YO", "meals"],
  ["Quayside International Parking", "QUAYSIDE INTERNATI", "travel", 1200],
  ["Ride Lark", "RIDELARK *TRIP HELP.EXAMPLE", "travel"],
  ["Lumen Software Ltd", "PAYPAL *LUMENSOFTWA", "software", 1200],
];

export const EURO = 1.1;

export function cardMonth(seed, count, people) {
  const upTo = seededRandom(seed);
  const random = () => upTo(10_000) / 10_000;
  return Array.from({ length: count }, (_, number) => {
    const [merchant, text, category, price] = SHOPS[upTo(SHOPS.length)];
    const [bill, day, owner] = [
      price ?? 500 + upTo(20_000),
      addDays("2026-03-01", upTo(28)),
      people[upTo(people.length)],
    ];
    const isForeign = !price && random() < 0.15;
    const tip = category === "meals" && !price && !isForeign && random() < 0.5 ? 0.1 + random() * 0.12 : 0;
    const charge = Math.round(bill * (isForeign ? EURO * (1 + random() * 0.03) : 1 + tip));
    const expense = {
      merchant,
      category,
      amount: (bill / 100).toFixed(2),
      currency: isForeign ? "EUR" : "USD",
      expense_date: day,
    };
    // Someone else's shop with the same price on the same day, paid out of pocket.
    const lookAlike = number % 20 === 0 && { ...expense, merchant: "Corner Pharmacy" };
    return { owner, expense, lookAlike, row: `${addDays(day, upTo(4))},${text},${owner},${(charge / 100).toFixed(2)}` };
  });
}
