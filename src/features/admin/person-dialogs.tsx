import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { BankForm } from "@/components/bank-form";
import { Failure } from "@/components/failure";
import { client, fieldErrorsOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { ProofDialog } from "@/components/proof-dialog";
import { ROLES, type Role } from "@/domain/people/actor";
import type { FieldErrors } from "@/domain/errors/errors";
import type { NewPerson, Person } from "@/domain/people/person";
import { Button } from "@/ui/button";
import { CopyField } from "@/ui/copy-field";
import { Dialog } from "@/ui/dialog";
import { CheckField, Options, SelectField, TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Notice } from "@/ui/notice";
import { DelegationFields, delegationOf } from "@/components/delegation-fields";
import { EmployeeOptions } from "@/components/employee-options";

const ROLE_WORDS: Record<Role, string> = {
  employee: "Employee: their own expenses",
  finance: "Finance: reviews everyone's",
  admin: "Admin: also people and settings",
};

function PersonFields({ person, errors }: { person: Partial<Person>; errors: FieldErrors }) {
  return (
    <>
      <TextField label="Name" name="name" autoComplete="off" defaultValue={person.name} error={errors.name} />
      <TextField
        label="E-mail"
        name="email"
        type="email"
        autoComplete="off"
        defaultValue={person.email ?? ""}
        error={errors.email}
      />
      <SelectField label="Role" name="role" defaultValue={person.role}>
        <Options values={ROLES} wording={(role) => ROLE_WORDS[role as Role]} />
      </SelectField>
    </>
  );
}

function ManagerField({ person, error }: { person: Person; error?: string }) {
  const [manager, setManager] = useState(person.manager ?? "");
  return (
    <SelectField
      label="Manager"
      name="manager"
      value={manager}
      error={error}
      onChange={({ target }) => setManager(target.value)}
    >
      <option value="">None</option>
      <EmployeeOptions chosen={manager} />
    </SelectField>
  );
}

function LinkDialog({ name, link, onClose }: { name: string; link: string; onClose: () => void }) {
  return (
    <Dialog
      title={useViewer().sendsMail ? `This link is being mailed to ${name}` : `Send this link to ${name}`}
      description="It lets them choose a password, and works once."
      onClose={onClose}
    >
      <CopyField label="Link" value={link} />
    </Dialog>
  );
}

function useRefresh() {
  const trpc = useTRPC();
  const queries = useQueryClient();
  return () => queries.invalidateQueries(trpc.people.pathFilter());
}

export function InviteDialog({ role, onClose }: { role: Role; onClose: () => void }) {
  const [warned, setWarned] = useState<{ id: string; note: string }>();
  const invite = useMutation({
    async mutationFn(person: NewPerson) {
      // Ignore errors here: the invite reports an invalid id together with the other invalid fields.
      const [note] = await client.people.inheritance.query({ employee_id: person.employee_id }).catch(() => []);
      if (!note || warned?.id === person.employee_id) return client.people.invite.mutate(person);
      setWarned({ id: person.employee_id, note });
      return null;
    },
    onSuccess: useRefresh(),
  });
  const errors = fieldErrorsOf(invite.error);
  if (invite.data?.link) return <LinkDialog name={invite.data.person.name} link={invite.data.link} onClose={onClose} />;
  return (
    <Dialog title="Invite a person" onClose={onClose}>
      <Form
        onSubmit={(valueOf) =>
          invite.mutate({
            employee_id: valueOf("employee_id"),
            name: valueOf("name"),
            email: valueOf("email"),
            role: valueOf("role") as Role,
          })
        }
      >
        <PersonFields person={{ role }} errors={errors} />
        <TextField
          label="Employee id"
          name="employee_id"
          autoComplete="off"
          hint="As in your payroll. It cannot be changed later."
          error={errors.employee_id}
        />
        {warned && (
          <Notice tone="warn">{warned.note} If they are not this person&apos;s, finance can move them first.</Notice>
        )}
        <Failure error={invite.error} />
        <Actions>
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" tone="primary" disabled={invite.isPending}>
            {warned ? "Invite anyway" : "Invite"}
          </Button>
        </Actions>
      </Form>
    </Dialog>
  );
}

export function PersonDialog({ person, onClose }: { person: Person; onClose: () => void }) {
  const trpc = useTRPC();
  const refresh = useRefresh();
  const change = useMutation(trpc.people.change.mutationOptions({ onSuccess: () => refresh().then(onClose) }));
  const link = useMutation(trpc.people.passwordLink.mutationOptions());
  const [isEdited, setEdited] = useState(false);
  const { employee_id } = person;
  const { hasManagerSteps } = useViewer();
  const [isResetting, setResetting] = useState(false);
  const resetFactor = () => client.people.removeSecondFactor.mutate({ employee_id }).then(refresh).then(onClose);
  const delegates = hasManagerSteps || person.assistants.length > 0;
  if (link.data) return <LinkDialog name={person.name} link={link.data} onClose={onClose} />;
  if (isResetting)
    return (
      <ProofDialog
        title={`Turn off two-step sign-in for ${person.name}?`}
        action="Turn it off"
        onConfirmed={resetFactor}
        onClose={() => setResetting(false)}
      />
    );
  return (
    <Dialog title={person.name} description={`Employee id ${employee_id}`} onClose={onClose}>
      <Form
        onChange={() => setEdited(true)}
        onSubmit={(valueOf) =>
          change.mutate({
            employee_id,
            name: valueOf("name"),
            email: valueOf("email") || (person.email ? "" : undefined),
            role: valueOf("role") as Role,
            active: valueOf("active") !== "",
            ...(hasManagerSteps && { manager: valueOf("manager") || null }),
            ...(delegates && delegationOf(valueOf, hasManagerSteps)),
          })
        }
      >
        <PersonFields person={person} errors={fieldErrorsOf(change.error)} />
        {hasManagerSteps && <ManagerField person={person} error={fieldErrorsOf(change.error).manager} />}
        {delegates && (
          <DelegationFields person={person} errors={fieldErrorsOf(change.error)} hasStandIn={hasManagerSteps} />
        )}
        <CheckField
          label="Active"
          name="active"
          defaultChecked={person.active}
          hint="Without this they cannot sign in and their keys stop working. Their expenses stay."
        />
        <Failure error={change.error ?? link.error} />
        <Actions>
          {/* Disabled after an edit, because the link would go to the saved email address, not the newly typed one. */}
          <Button className="mr-auto" disabled={isEdited} onClick={() => link.mutate({ employee_id })}>
            {person.has_password ? "New password link" : "Invitation link"}
          </Button>
          <Button type="submit" tone="primary" disabled={change.isPending}>
            Save
          </Button>
        </Actions>
      </Form>
      <section className="mt-5 space-y-3 border-t pt-4">
        <h3 className="font-semibold">Bank details</h3>
        <BankForm employeeId={employee_id} />
      </section>
      {person.has_second_factor && (
        <Button tone="danger" className="mt-5" onClick={() => setResetting(true)}>
          Turn off two-step sign-in
        </Button>
      )}
    </Dialog>
  );
}
