// A made-up month of an honest company: commuters, team lunches, coffees, and colleagues who travel together.
import { addDays } from "@/domain/dates/calendar";
import { seededRandom } from "@/services/demo/sample-receipts";

const RESTAURANTS = ["Noodle Bar", "Corner Bistro", "Harbour Lane Cafe", "Luigi's Trattoria"];
const DISHES = [1150, 1290, 1290, 1450, 1680];
const SHOPS = ["Alder Works", "Birch Supply", "Cedar Books", "Ride Lark"];

const decimal = (cents) => (cents / 100).toFixed(2);
const clock = (minutes) =>
  [minutes / 60, minutes % 60].map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");

/** Returns each day's purchases. Every third person has a company card, and now and then pays from their own pocket. */
export function honestMonth(seed, people) {
  const upTo = seededRandom(seed);
  const oneOf = (all) => all[upTo(all.length)];
  const someOf = (count) => [...new Set(Array.from({ length: count }, () => oneOf(people)))];
  let serial = 40_000;

  function purchase(owner, day, merchant, category, bill, minutes, tip = 0) {
    const tipRows = tip > 0 ? [`Subtotal  ${decimal(bill)}`, `Tip  ${decimal(tip)}`] : [];
    const number = `${category === "lodging" ? "Invoice no" : "Receipt"} ${(serial += 1 + upTo(9))}`;
    const amount = decimal(bill + tip);
    return {
      ...{ owner, isByCard: people.indexOf(owner) % 3 === 0 && upTo(10) > 0 },
      claim: { merchant, category, amount, expense_date: day },
      rows: [
        merchant,
        "14 Sample Street, Sample Town",
        `${day} ${clock(minutes)}`,
        number,
        ...tipRows,
        `TOTAL  USD ${amount}`,
        "Thank you",
      ],
    };
  }

  const commuters = people.slice(0, 5);
  const workdays = Array.from({ length: 26 }, (_, at) => addDays("2026-02-02", at)).filter((_, at) => at % 7 < 5);
  return workdays.map((day, at) => {
    const restaurant = oneOf(RESTAURANTS);
    const travellers = at % 5 === 2 ? someOf(4) : [];
    const tip = (bill) => (upTo(2) > 0 ? 100 * Math.round(bill / 700) : 0);
    const lunch = (owner, bill) => purchase(owner, day, restaurant, "meals", bill, 780 + upTo(4), tip(bill));
    const bought = [
      ...commuters.flatMap((owner) =>
        [480, 1050].map((minutes) => purchase(owner, day, "City Transit", "travel", 290, minutes + upTo(40))),
      ),
      ...someOf(3).map((owner) => purchase(owner, day, "Bean There", "meals", oneOf([380, 450]), 530 + upTo(30))),
      // On some days each pays for their own dish, and on others one pays for all.
      ...(at % 2 === 0
        ? someOf(6).map((owner) => lunch(owner, oneOf(DISHES)))
        : [lunch(oneOf(people), 6000 + upTo(6000))]),
      ...travellers.map((owner) => purchase(owner, day, "Juniper Hotel", "lodging", 18_900, 500 + upTo(20))),
      ...travellers.map((owner) => purchase(owner, day, "Coast Rail", "travel", 4600, 400)),
      ...someOf(4).map((owner) => purchase(owner, day, oneOf(SHOPS), "supplies", 500 + upTo(9000), 600 + upTo(400))),
    ];
    return { day, isFriday: at % 5 === 4, bought };
  });
}
