import { companyChangeSchema, companySchema } from "@/domain/company/company";
import { parseInput } from "@/domain/text/fields";
import { changeSettings, getSettings } from "@/services/settings/change";
import { json } from "../answers";
import { jsonOf } from "../body";
import { route } from "./route";

const common = {
  path: "/settings",
  tag: "Company",
  permission: "manage:company",
  answer: { status: 200, json: companySchema },
} as const;

export const getCompanySettings = route(
  { ...common, method: "GET", summary: "The company's settings" },
  async ({ actor }) => json(await getSettings(actor)),
);

export const patchCompanySettings = route(
  { ...common, method: "PATCH", summary: "Change some of the company's settings", json: companyChangeSchema },
  async ({ actor, request }) =>
    json(await changeSettings(actor, parseInput(companyChangeSchema, await jsonOf(request)))),
);
