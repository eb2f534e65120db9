import { conflict } from "@/domain/errors/errors";
import { changesBetween } from "@/domain/history/history";
import { OPERATOR, type Actor, type Role } from "@/domain/people/actor";
import { hashPassword } from "@/infra/passwords";
import { append, historyRow } from "../history/record";
import { planBankChange } from "../people/bank";
import { saveSettings } from "../settings/change";
import { writeAndSettle } from "../settle/settle";
import { FIRST_NAMES, LAST_NAMES } from "./sample-shops";

const samplePerson = (key: string, name: string, role: Role) => ({ key, employeeId: key, name, role });
export const ADMIN = samplePerson("admin-1", "Sample Admin", "admin");
export const FINANCE = samplePerson("finance-1", "Sample Finance", "finance");
export const MANAGER = samplePerson("manager-1", "Sample Manager", "employee");
const TEAM_SIZE = 8;

export function managerKeyOf({ key }: Pick<Actor, "key">): string | null {
  const place = Number(/^emp-(\d+)$/.exec(key)?.[1] ?? 0);
  return place === 0 ? null : `manager-${Math.ceil(place / TEAM_SIZE)}`;
}
export const emailOf = ({ key }: Actor) => `${key}@example.com`;

/** This routing number has a valid check digit but belongs to no bank. */
const SAMPLE_BANK = "123456780";

function sampleAccount(person: Actor, index: number) {
  const account = { routing_number: SAMPLE_BANK, account_number: String(70_001_000 + index * 37) };
  return planBankChange(person, { ...person, email: null, bankDetails: null }, account, [])?.columns;
}

export async function addPeople(count: number, password: string) {
  const employees = Array.from({ length: count }, (_, index) => {
    const name = `${FIRST_NAMES[index % FIRST_NAMES.length]} ${LAST_NAMES[index % LAST_NAMES.length]}`;
    return samplePerson(`emp-${index + 1}`, name, "employee");
  });
  const managers = Array.from({ length: Math.ceil(count / TEAM_SIZE) }, (_, index) =>
    samplePerson(`manager-${index + 1}`, index === 0 ? MANAGER.name : `Sample Manager ${index + 1}`, "employee"),
  );
  const people = [ADMIN, FINANCE, ...employees, ...managers];
  const passwordHash = await hashPassword(password);
  await writeAndSettle(async (unit) => {
    const { tx } = unit;
    if ((await tx.person.count()) > 0)
      throw conflict("not_empty", "The demo fills only an empty data folder, and this one has people in it.");
    await tx.person.createMany({
      data: people.map((person, index) => ({
        ...person,
        email: emailOf(person),
        passwordHash,
        managerKey: managerKeyOf(person),
        ...sampleAccount(person, index),
      })),
    });
    const added = people.map((person) => {
      const changes = changesBetween(
        {},
        {
          employee_id: person.key,
          name: person.name,
          email: emailOf(person),
          role: person.role,
          manager: managerKeyOf(person),
        },
      );
      return historyRow(OPERATOR, { subject: "person", subjectId: person.key, action: "added", changes });
    });
    await append(tx, added);
    await saveSettings(unit, OPERATOR, {
      company_name: "Sample Company",
      routing_number: SAMPLE_BANK,
      company_id: "1000000000",
      category_limits: { meals: "60.00" },
      projects: ["Trade fairs", "Website"],
      track_tax: true,
      company_cards: true,
      // These rates are made up, and are no country's.
      mileage_rates: [
        { vehicle: "car", unit: "mi", from: "2020-01-01", rate: "0.575", above: { distance: "8000", rate: "0.30" } },
      ],
      per_diem_rates: [
        {
          place: "Sample City",
          from: "2020-01-01",
          day: "60",
          travel_day: "45",
          breakfast: "12",
          lunch: "18",
          dinner: "30",
        },
      ],
    });
  });
  return employees;
}
