import { z } from "zod";
import { parseInput, yesNo } from "@/domain/text/fields";
import { importResultSchema } from "@/domain/people/person";
import { ratesSavedSchema, typedRateSchema } from "@/domain/rates/typed-rate";
import { importPeople } from "@/services/people/import";
import { importRates } from "@/services/rates/import";
import { setRate } from "@/services/rates/save";
import { json } from "../answers";
import { jsonOf, tableIn } from "../body";
import { route } from "./route";

const common = { method: "POST", tag: "Company" } as const;
const ratesSaved = { status: 200, json: ratesSavedSchema };
const encoding = z
  .string()
  .max(40)
  .optional()
  .describe("Of a CSV file, such as windows-1250, if it is not to be detected.");

export const postRate = route(
  {
    ...common,
    path: "/rates",
    permission: "manage:rates",
    summary: "Set one day's rate: 1 base = rate quote",
    json: typedRateSchema,
    answer: ratesSaved,
  },
  async ({ actor, request }) => json(await setRate(actor, parseInput(typedRateSchema, await jsonOf(request)))),
);

export const postRatesImport = route(
  {
    ...common,
    path: "/rates/import",
    permission: "manage:rates",
    summary: "Load rates from the ECB's files, or from a table of date, base, quote and rate",
    takesFile: true,
    query: z.object({ encoding }),
    answer: ratesSaved,
  },
  async ({ actor, request, query }) => json(await importRates(actor, { bytes: await tableIn(request), ...query })),
);

export const postPeopleImport = route(
  {
    ...common,
    path: "/people/import",
    permission: "manage:people",
    summary: "Add or update people from CSV or XLSX: all rows or none",
    takesFile: true,
    query: z.object({
      preview: yesNo.default(false).describe("With true, nothing is changed."),
      dry_run: yesNo.default(false).describe("The same as `preview`."),
      "dry-run": yesNo.default(false).describe("The same, spelt as the command's flag."),
      invite: yesNo.default(true).describe("Whether new people are mailed an invitation."),
      encoding,
    }),
    answer: { status: 200, json: importResultSchema },
  },
  async ({ actor, request, query }) =>
    json(
      await importPeople(
        actor,
        { bytes: await tableIn(request), encoding: query.encoding },
        { invite: query.invite, preview: query.preview || query.dry_run || query["dry-run"] },
      ),
    ),
);
