import { text } from "node:stream/consumers";
import type { Command } from "commander";
import { z } from "zod";
import { OPERATOR } from "@/domain/people/actor";
import { parseInput } from "@/domain/text/fields";
import { keyLabel, newPersonSchema, password } from "@/domain/people/person";
import { addPerson } from "@/services/people/add";
import { createKey } from "@/services/people/api-keys";
import { listPeople } from "@/services/people/list";
import { passwordLink } from "@/services/sign-in/passwords";
import { removeSecondFactor } from "@/services/sign-in/second-factor";
import { addPeopleImport } from "./imports";
import { EMPLOYEE_ID, addLeaverCommands } from "./retention";
import { withData } from "./with-data";

interface AddOptions {
  employeeId: string;
  passwordStdin?: boolean;
}

async function add({ employeeId, passwordStdin, ...details }: AddOptions): Promise<void> {
  const typed = passwordStdin ? (await text(process.stdin)).replace(/\r?\n$/, "") : undefined;
  const schema = newPersonSchema.extend({ password: password.optional() });
  const { password: chosen, ...input } = parseInput(schema, { employee_id: employeeId, ...details, password: typed });
  const { person, link, notes } = await addPerson(OPERATOR, input, chosen);
  for (const note of notes) console.error(note);
  console.error(
    `Added ${person.name} (${person.employee_id}) as ${person.role}.${link ? " Send them this one-time link:" : ""}`,
  );
  if (link) console.log(link);
}

export function addPeopleCommands(program: Command): void {
  const user = program.command("user").description("manage people");
  user
    .command("add")
    .description("add a person; without a password, print their invitation link")
    .requiredOption(...EMPLOYEE_ID)
    .requiredOption("--email <address>", "what they sign in with")
    .requiredOption("--name <name>", "their full name")
    .requiredOption("--role <role>", "employee, finance or admin")
    .option("--password-stdin", "read their password from standard input")
    .action(withData(add));
  user
    .command("password")
    .description("print a one-time link to set a new password")
    .requiredOption(...EMPLOYEE_ID)
    .action(
      withData(async ({ employeeId }: { employeeId: string }) => console.log(await passwordLink(OPERATOR, employeeId))),
    );
  user
    .command("reset-second-factor")
    .description("turn off the second factor of someone who has lost it")
    .requiredOption(...EMPLOYEE_ID)
    .action(withData(({ employeeId }: { employeeId: string }) => removeSecondFactor(OPERATOR, employeeId)));
  addPeopleImport(user);
  addLeaverCommands(user);
  user
    .command("list")
    .description("list everyone, one JSON object a line")
    .action(
      withData(async () => {
        for (const person of await listPeople(OPERATOR)) console.log(JSON.stringify(person));
      }),
    );

  program
    .command("key")
    .description("manage API keys")
    .command("create")
    .description("print a new API key with a person's rights")
    .requiredOption(...EMPLOYEE_ID)
    .option("--label <label>", "what the key is for", "Command line")
    .action(
      withData(async (options: { employeeId: string }) => {
        const { label } = parseInput(z.object({ label: keyLabel }), options);
        console.log((await createKey(OPERATOR, options.employeeId, label)).key);
      }),
    );
}
