import { zoneOf } from "@/domain/company/company";
import { dayIn } from "@/domain/dates/calendar";
import type { Db } from "@/infra/db/client";
import type { Person } from "@/infra/db/generated/client";
import { companyOf } from "../company/company";

/** Returns the active finance people, or the admins if the company has none. */
export async function financePeople(db: Db): Promise<Person[]> {
  const withRole = (role: "finance" | "admin") => db.person.findMany({ where: { role, active: true } });
  const finance = await withRole("finance");
  return finance.length > 0 ? finance : withRole("admin");
}

/** Returns a lookup from a manager's key to that key plus the key of today's stand-in, if any. */
export async function loadStandIns(db: Db): Promise<(managerKey: string) => string[]> {
  const today = dayIn(new Date(), zoneOf(await companyOf(db)));
  const away = await db.person.findMany({
    where: { standInKey: { gt: "" }, standInUntil: { gte: today } },
    select: { key: true, standInKey: true },
  });
  const standIns = new Map(away.map(({ key, standInKey }) => [key, standInKey]));
  return (managerKey) => [managerKey, standIns.get(managerKey)].filter((key) => typeof key === "string");
}
