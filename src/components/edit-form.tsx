import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import type { FieldErrors } from "@/domain/errors/errors";
import type { Edit, Expense } from "@/domain/expenses/expense";
import { Button } from "@/ui/button";
import { Actions, Form } from "@/ui/form";
import { ClaimFields } from "./claim-fields";
import { Failure } from "./failure";
import { client, fieldErrorsOf, refusalOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { can } from "@/domain/people/permissions";
import { SelectField } from "@/ui/field";
import { checkTexts, confirmedEdit, textsOf, type ClaimTexts } from "./claim-texts";
import { EmployeeOptions } from "./employee-options";
import { useFormContext } from "./form-fields";

interface Props {
  expense: Expense;
  /** Saving also submits the expense for review. */
  sends?: boolean;
  onDone: (saved: Expense) => void;
  onCancel: () => void;
}

export function EditForm({ expense, sends, onDone, onCancel }: Props) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const context = useFormContext();
  const [opened, setBase] = useState(expense);
  // Follow the latest expense unless that would hide someone else's edit. Reading a receipt fills in a draft without
  // bumping its version, and adding a file bumps the version without changing any form value.
  const isSameClaim = JSON.stringify(textsOf(expense, context)) === JSON.stringify(textsOf(opened, context));
  const base =
    expense.version === opened.version ||
    (isSameClaim && expense.version > opened.version && expense.status === opened.status)
      ? expense
      : opened;
  const [typed, setTyped] = useState<Partial<ClaimTexts>>({});
  const [errors, setErrors] = useState<FieldErrors>({});
  const [owner, setOwner] = useState<string>();
  const mayMove = can(useViewer(), "enter:others_expenses") && !sends;
  const texts = { ...textsOf(base, context), ...typed };

  const save = useMutation({
    async mutationFn(values: Edit) {
      const edited = await client.receipts.edit.mutate({ id: base.id, version: base.version, ...values });
      setBase(edited);
      return sends
        ? client.receipts.setStatus.mutate({ id: base.id, version: edited.version, status: "pending_review" })
        : edited;
    },
    onSuccess: onDone,
    async onError(error) {
      setErrors(fieldErrorsOf(error));
      // The conflict is now reported, so load the other person's version and keep this user's edits on top of it.
      if (refusalOf(error).code === "stale") setBase(await client.receipts.get.query({ id: base.id }));
    },
    onSettled: () => void queries.invalidateQueries(trpc.receipts.pathFilter()),
  });

  function submit() {
    const checked = checkTexts(texts, context);
    setErrors(checked.errors);
    if (Object.keys(checked.errors).length === 0)
      save.mutate({ ...confirmedEdit(checked.values, typed, texts), employee_id: owner });
  }

  return (
    <Form onSubmit={submit}>
      <ClaimFields
        texts={texts}
        errors={errors}
        readFields={base.read_fields.filter((name) => !(name in typed))}
        unsure={base.reading.unsure}
        isLost={base.files.length === 0 && base.kind === "receipt"}
        onChange={(change) => setTyped({ ...typed, ...change })}
      />
      {mayMove && (
        <SelectField
          label="Belongs to"
          value={owner ?? base.employee_id}
          error={errors.employee_id}
          onChange={({ target }) => setOwner(target.value)}
        >
          <EmployeeOptions chosen={base.employee_id} />
        </SelectField>
      )}
      <Failure error={save.error} />
      <Actions>
        <Button onClick={onCancel}>Cancel</Button>
        <Button type="submit" tone="primary" disabled={save.isPending}>
          {sends ? "Send for review" : "Save"}
        </Button>
      </Actions>
    </Form>
  );
}
