import { zoneOf } from "@/domain/company/company";
import { dayIn } from "@/domain/dates/calendar";
import type { Actor } from "@/domain/people/actor";
import type { Db } from "@/infra/db/client";
import { linksTo } from "@/infra/db/people-queries";
import { companyOf } from "../company/company";

/** Returns the actor with their current duties as manager, stand-in or assistant. */
export async function withDuties(db: Db, actor: Actor): Promise<Actor> {
  const links = await linksTo(db, actor.key);
  if (links.length === 0) return { ...actor, duties: undefined };
  const company = await companyOf(db);
  const today = dayIn(new Date(), zoneOf(company));
  const live = links.filter(
    ({ kind, until }) =>
      kind === "assistant" || (company.manager_approval && (kind === "report" || (until ?? "") >= today)),
  );
  const keysOf = (wanted: string) => live.filter(({ kind }) => kind === wanted).map(({ key }) => key);
  const duties = {
    isManager: keysOf("report").length > 0,
    standsInFor: keysOf("stand_in"),
    assists: keysOf("assistant"),
  };
  return { ...actor, duties: live.length > 0 ? duties : undefined };
}
