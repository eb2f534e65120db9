import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { toast } from "sonner";
import type { BankDetails } from "@/domain/people/bank-details";
import { capitalized } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Options, SelectField, TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Loading } from "@/ui/notice";
import { Segments } from "@/ui/segments";
import { FactList } from "./facts";
import { Failure } from "./failure";
import { client, fieldErrorsOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { ProofField, reauthenticate, needsProof } from "./proof-field";

function NewAccount({ employeeId, isChange, onDone }: { employeeId: string; isChange: boolean; onDone: () => void }) {
  const [kind, setKind] = useState(useViewer().homeCurrency === "USD" ? "us" : "iban");
  // Adding a first account needs no re-authentication after a recent sign-in, so ask only if the server demands it.
  const [asksProof, setAsksProof] = useState(isChange);
  const save = useMutation({
    async mutationFn(valueOf: (name: string) => string) {
      await reauthenticate(valueOf);
      await client.people.setBankDetails.mutate({
        employee_id: employeeId,
        iban: valueOf("iban"),
        bic: valueOf("bic"),
        routing_number: valueOf("routing_number"),
        account_number: valueOf("account_number"),
        account_holder: valueOf("account_holder").trim(),
        account_type: (valueOf("account_type") || null) as BankDetails["account_type"],
      });
    },
    onError: (error) => needsProof(error) && setAsksProof(true),
    onSuccess() {
      toast.success("Bank details saved.");
      onDone();
    },
  });
  const errors = fieldErrorsOf(save.error);
  const field = (label: string, name: string, hint?: string) => (
    <TextField
      key={name}
      label={label}
      name={name}
      hint={hint}
      autoComplete="off"
      spellCheck={false}
      error={errors[name]}
    />
  );
  return (
    <Form onSubmit={save.mutate}>
      <Segments
        label="Kind of account"
        choices={[
          ["iban", "IBAN"],
          ["us", "US account"],
        ]}
        value={kind}
        onChange={setKind}
      />
      {kind === "iban" ? (
        <div className="grid gap-3 sm:grid-cols-[2fr_1fr]">
          {field("IBAN", "iban")}
          {field("BIC", "bic", "Optional.")}
        </div>
      ) : (
        <div className="grid grid-cols-2 gap-3">
          {field("Routing number", "routing_number")}
          {field("Account number", "account_number")}
          <SelectField label="Account type" name="account_type">
            <Options values={["checking", "savings"]} wording={capitalized} />
          </SelectField>
        </div>
      )}
      {field("Name at the bank", "account_holder", "Only if it differs from the name here. Banks check it.")}
      {isChange && (
        <p className="text-xs text-muted">This replaces the current account. Saving it empty removes the account.</p>
      )}
      {asksProof && <ProofField error={save.error} />}
      <Failure error={save.error} />
      <Actions>
        <Button onClick={onDone}>Cancel</Button>
        <Button type="submit" tone="primary" disabled={save.isPending}>
          Save account
        </Button>
      </Actions>
    </Form>
  );
}

export function BankForm({ employeeId }: { employeeId: string }) {
  const {
    data: details,
    error,
    refetch,
  } = useQuery(useTRPC().people.bankDetails.queryOptions({ employee_id: employeeId }));
  const [isEditing, setEditing] = useState(false);
  if (!details) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  if (isEditing)
    return (
      <NewAccount
        employeeId={employeeId}
        isChange={Boolean(details.iban ?? details.account_number)}
        onDone={() => void refetch().then(() => setEditing(false))}
      />
    );
  const { iban, bic, routing_number: routing, account_number: number, account_type: type } = details;
  return (
    <div className="flex flex-wrap items-center justify-between gap-3">
      {iban || number ? (
        <FactList
          facts={{
            Holder: details.account_holder,
            IBAN: iban,
            BIC: bic,
            Routing: routing,
            Account: number && `${number}, ${type}`,
          }}
        />
      ) : (
        <p className="text-muted">No account to pay expenses to yet.</p>
      )}
      <Button onClick={() => setEditing(true)}>{iban || number ? "Change account" : "Add account"}</Button>
    </div>
  );
}
