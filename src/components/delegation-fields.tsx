import type { FieldErrors } from "@/domain/errors/errors";
import type { Person } from "@/domain/people/person";
import { TextField } from "@/ui/field";

export const delegationOf = (valueOf: (name: string) => string, hasStandIn: boolean) => ({
  ...(hasStandIn && {
    stand_in: valueOf("stand_in").trim() || null,
    stand_in_until: valueOf("stand_in_until") || null,
  }),
  assistants: valueOf("assistants")
    .split(",")
    .filter((id) => id.trim()),
});

interface Props {
  person: Person;
  errors: FieldErrors;
  hasStandIn: boolean;
}

export function DelegationFields({ person, errors, hasStandIn }: Props) {
  return (
    <>
      {hasStandIn && (
        <div className="grid gap-3 sm:grid-cols-2">
          <TextField
            label="Stand-in"
            name="stand_in"
            autoComplete="off"
            hint="Decides in a manager's place. Give an employee id or an address."
            defaultValue={person.stand_in ?? ""}
            error={errors.stand_in}
          />
          <TextField
            label="Until"
            name="stand_in_until"
            type="date"
            max="9999-12-31"
            defaultValue={person.stand_in_until ?? ""}
            error={errors.stand_in_until}
          />
        </div>
      )}
      <TextField
        label="Assistants"
        name="assistants"
        autoComplete="off"
        hint="They enter and send expenses, and see only those. Give ids or addresses, with commas."
        defaultValue={person.assistants.join(", ")}
        error={errors.assistants}
      />
    </>
  );
}
