import { newCompany } from "./month-end";

/** A company with managers' steps, in which Ann reports to Max, and Max to Bea. */
export async function newTeam(newApp, company = {}, settings = {}) {
  const made = await newCompany(newApp, { manager_approval: true, ...company }, settings);
  const [ann, max, bea] = [
    await made.app.person("employee", "Ann Sample"),
    await made.app.person("employee", "Max Sample"),
    await made.app.person("employee", "Bea Sample"),
  ];
  const set = (person, change) => made.admin.patch(`/people/${person.id}`, change);
  await set(ann, { manager: max.id });
  await set(max, { manager: bea.id });
  return { ...made, ann, max, bea, set };
}
