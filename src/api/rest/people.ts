import { z } from "zod";
import { personChangeSchema, personSchema } from "@/domain/people/person";
import { jsonObject, parseInput } from "@/domain/text/fields";
import { changePerson } from "@/services/people/change";
import { getPerson, listPeople } from "@/services/people/list";
import { json } from "../answers";
import { jsonOf } from "../body";
import { route } from "./route";

const common = {
  tag: "People",
  path: "/people/{employee_id}",
  permission: "use:own",
  answer: { status: 200, json: personSchema },
} as const;

const changeSchema = jsonObject(personChangeSchema.shape);

export const getPeople = route(
  {
    ...common,
    method: "GET",
    path: "/people",
    permission: "manage:people",
    summary: "List everyone",
    answer: { status: 200, json: z.array(personSchema) },
  },
  async ({ actor }) => json(await listPeople(actor)),
);

export const getOnePerson = route(
  { ...common, method: "GET", summary: "Get a person, as an admin or as that person" },
  async ({ actor, id }) => json(await getPerson(actor, id)),
);

export const patchPerson = route(
  {
    ...common,
    method: "PATCH",
    summary: "Change a person. Anyone can set their own stand-in and assistants",
    json: changeSchema,
  },
  async ({ actor, id, request }) =>
    json(await changePerson(actor, id, parseInput(changeSchema, await jsonOf(request)))),
);
