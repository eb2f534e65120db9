import { z } from "zod";
import { bankChangeSchema } from "@/domain/people/bank-details";
import { employeeId } from "@/domain/text/fields";
import { keyLabel, newPersonSchema, personChangeSchema } from "@/domain/people/person";
import { addPerson } from "@/services/people/add";
import { createKey, listKeys, revokeKey } from "@/services/people/api-keys";
import { changeBankDetails, getBankDetails } from "@/services/people/bank";
import { changePerson } from "@/services/people/change";
import { inheritanceNotes } from "@/services/people/inherited";
import { directory, getPerson, listPeople } from "@/services/people/list";
import { passwordLink } from "@/services/sign-in/passwords";
import { removeSecondFactor } from "@/services/sign-in/second-factor";
import { byId, procedureWith, router, signedIn } from "./procedures";

const byPerson = z.object({ employee_id: employeeId });

const managesPeople = procedureWith("manage:people");
const managesKeys = procedureWith("manage:keys");

export const people = router({
  directory: procedureWith("see:directory").query(({ ctx }) => directory(ctx.actor)),
  list: managesPeople.query(({ ctx }) => listPeople(ctx.actor)),
  inheritance: managesPeople
    .input(byPerson)
    .query(({ ctx, input }) => inheritanceNotes(ctx.actor, [input.employee_id])),
  invite: managesPeople.input(newPersonSchema).mutation(({ ctx, input }) => addPerson(ctx.actor, input)),
  get: signedIn.input(byPerson).query(({ ctx, input }) => getPerson(ctx.actor, input.employee_id)),
  change: signedIn
    .input(personChangeSchema.extend(byPerson.shape))
    .mutation(({ ctx, input: { employee_id, ...change } }) => changePerson(ctx.actor, employee_id, change)),
  bankDetails: signedIn.input(byPerson).query(({ ctx, input }) => getBankDetails(ctx.actor, input.employee_id)),
  setBankDetails: signedIn
    .input(bankChangeSchema.extend(byPerson.shape))
    .mutation(({ ctx, input: { employee_id, ...change } }) => changeBankDetails(ctx.actor, employee_id, change)),
  removeSecondFactor: signedIn
    .input(byPerson)
    .mutation(({ ctx, input }) => removeSecondFactor(ctx.actor, input.employee_id)),
  passwordLink: managesPeople.input(byPerson).mutation(({ ctx, input }) => passwordLink(ctx.actor, input.employee_id)),
});

export const keys = router({
  list: managesKeys.query(({ ctx }) => listKeys(ctx.actor)),
  create: managesKeys
    .input(byPerson.extend({ label: keyLabel }))
    .mutation(({ ctx, input }) => createKey(ctx.actor, input.employee_id, input.label)),
  revoke: managesKeys.input(byId).mutation(({ ctx, input }) => revokeKey(ctx.actor, input.id)),
});
