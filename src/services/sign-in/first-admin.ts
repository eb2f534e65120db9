import { OPERATOR } from "@/domain/people/actor";
import type { FirstAdmin } from "@/domain/people/person";
import { read, write, type Db } from "@/infra/db/client";
import { hashPassword } from "@/infra/passwords";
import { insertPerson } from "../people/add";
import { writePeople } from "../people/import-batches";
import { deadLink, findLink, issueSetupLink } from "../people/one-time-links";
import { asActor, countAdmins } from "../people/rows";
import { saveSettings } from "../settings/change";

export const needsSetup = async () => (await countAdmins(read())) === 0;

/** The link that creates the first admin; null once there is one. */
export const setupLink = async () => ((await needsSetup()) ? write(issueSetupLink) : null);

export async function isSetupLink(token: string, db: Db = read()): Promise<boolean> {
  return (await findLink(db, token))?.personKey === null && (await countAdmins(db)) === 0;
}

export async function createFirstAdmin(input: FirstAdmin): Promise<void> {
  const { token, company_name, home_currency, require_second_person, time_zone, password, name, email } = input;
  if (!(await isSetupLink(token))) throw deadLink();
  const passwordHash = await hashPassword(password);
  await writePeople(async (unit) => {
    const { tx } = unit;
    if (!(await isSetupLink(token, tx))) throw deadLink();
    await tx.oneTimeLink.deleteMany({ where: { personKey: null } });
    const employee_id = input.employee_id ?? email.slice(0, email.indexOf("@"));
    const admin = await insertPerson(unit, OPERATOR, { employee_id, name, email, role: "admin" }, passwordHash);
    await saveSettings(unit, asActor(admin), { company_name, home_currency, require_second_person, time_zone });
  });
}
