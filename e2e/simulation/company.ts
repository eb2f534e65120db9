// A simulated company: its people, and what they can refer to.
import { OPERATOR } from "@/domain/people/actor";
import { read, write } from "@/infra/db/client";
import { queue } from "@/infra/queue/queue";
import { addPerson } from "@/services/people/add";
import { changeBankDetails } from "@/services/people/bank";
import { changePerson } from "@/services/people/change";
import { withDuties } from "@/services/people/duties";
import { asActor } from "@/services/people/rows";
import { changeSettings } from "@/services/settings/change";
import { runRecheck } from "@/services/settle/recheck-job";
import { openData } from "@/services/system/open";
import { Backend } from "../support/backends";
import { ALLOWANCES, ROUTING } from "../support/month-end";

/** Ann and Bob report to Max, and Max to Bea. Sam assists Ann. */
export const PEOPLE = {
  ann: { role: "employee", manager: "max", assistants: ["sam"] },
  bob: { role: "employee", manager: "max" },
  sam: { role: "employee" },
  max: { role: "employee", manager: "bea" },
  bea: { role: "employee" },
  fay: { role: "finance", manager: "bea" },
  ada: { role: "admin" },
};

const data = new Backend(process.env);
let firstRows;

/** With `isBanked`, everyone has a sample account, so that runs have bank files. */
export async function foundCompany(isBanked = false) {
  await openData();
  for (const [id, { role }] of Object.entries(PEOPLE))
    await addPerson(OPERATOR, { employee_id: id, name: `Sample ${id}`, email: `${id}@example.com`, role });
  for (const [id, { manager, assistants }] of Object.entries(PEOPLE))
    await changePerson(OPERATOR, id, { manager, assistants });
  await changeSettings(OPERATOR, { ...ALLOWANCES, company_cards: true, audit_percent: 0 });
  if (isBanked) {
    await changeSettings(OPERATOR, { company_name: "Sample Co", routing_number: ROUTING, company_id: "123456789" });
    for (const [place, id] of Object.keys(PEOPLE).entries())
      await changeBankDetails(OPERATOR, id, {
        routing_number: ROUTING,
        account_number: `100${place}`,
        account_type: "checking",
      });
  }
  firstRows = await data.allRows();
}

export async function resetCompany() {
  await data.replaceRows(firstRows);
  for (const file of await data.files()) await data.remove(file);
}

export const actorOf = async (key) => withDuties(read(), asActor(await read().person.findUnique({ where: { key } })));

/** Counts back from the newest, so that a low number names something recent however much came before. */
export const pick = (rows, back) => rows.at(-1 - (back % rows.length));

export async function runRechecks() {
  for (let job; (job = await queue.get().claim("policy")); await write((tx) => job.end(tx))) await runRecheck(job);
}
