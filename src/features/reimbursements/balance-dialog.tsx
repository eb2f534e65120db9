import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { useState } from "react";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { AdjustmentList } from "@/components/adjustment-list";
import { Failure } from "@/components/failure";
import { ADJUSTMENT_KINDS, type Balance, type NewAdjustment } from "@/domain/balances/adjustment";
import { formatMoney } from "@/domain/money/money";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Options, SelectField, TextField } from "@/ui/field";
import { Form, Actions } from "@/ui/form";
import { useLocale } from "@/ui/locale";
import { Notice } from "@/ui/notice";

type Kind = NewAdjustment["kind"];

const CHOICES: Record<Kind, { label: string; hint: string }> = {
  advance: { label: "Give an advance", hint: "The next run pays it out. Later expenses are set against it." },
  repayment: { label: "They paid money back", hint: "Record this once it has reached the company's account." },
  write_off: { label: "Write a debt off", hint: "The company gives it up, and books it as a cost." },
};

function AdjustForm({ balance, mayOwe, onClose }: { balance: Balance; mayOwe: boolean; onClose: () => void }) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const { employee_id, currency, to_pay_cents: toPay } = balance;
  const [kind, setKind] = useState<Kind>(toPay < 0 ? "repayment" : "advance");
  // A retry after a lost answer must not give a second advance.
  const [key] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join("-"));
  const adjust = useMutation(
    trpc.balances.adjust.mutationOptions({
      onSuccess: () => queries.invalidateQueries(trpc.balances.pathFilter()).then(onClose),
    }),
  );
  const errors = fieldErrorsOf(adjust.error);
  return (
    <Form
      onSubmit={(valueOf) =>
        adjust.mutate({ employee_id, kind, amount: valueOf("amount"), note: valueOf("note"), idempotency_key: key })
      }
    >
      <SelectField
        label="What happens"
        value={kind}
        hint={CHOICES[kind].hint}
        onChange={({ target }) => setKind(target.value as Kind)}
      >
        <Options values={mayOwe ? ADJUSTMENT_KINDS : ["advance"]} wording={(one) => CHOICES[one as Kind].label} />
      </SelectField>
      <div className="grid grid-cols-[9rem_1fr] gap-3">
        <TextField
          label={`Amount in ${currency}`}
          name="amount"
          inputMode="decimal"
          autoComplete="off"
          error={errors.amount}
        />
        <TextField label="Note" name="note" maxLength={500} autoComplete="off" error={errors.note} />
      </div>
      {!errors.amount && <Failure error={adjust.error} />}
      <Actions>
        <Button onClick={onClose}>Close</Button>
        <Button type="submit" tone="primary" disabled={adjust.isPending}>
          Record it
        </Button>
      </Actions>
    </Form>
  );
}

export function BalanceDialog({ balance, onClose }: { balance: Balance; onClose: () => void }) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const { employee_id, name, currency, to_pay_cents: toPay } = balance;
  const isOwn = useViewer().employeeId === employee_id;
  const { data: adjustments = [] } = useQuery(
    trpc.balances.adjustments.queryOptions({ employee_id }, { staleTime: 0 }),
  );
  const cancel = useMutation(
    trpc.balances.cancel.mutationOptions({ onSettled: () => queries.invalidateQueries(trpc.balances.pathFilter()) }),
  );
  return (
    <Dialog
      title={name}
      description={`${toPay < 0 ? "Owes" : "Is owed"} ${formatMoney(Math.abs(toPay), currency, useLocale())}.`}
      onClose={onClose}
    >
      <div className="space-y-4">
        <AdjustmentList
          adjustments={adjustments}
          actionFor={({ id, state }) =>
            state === "waiting" &&
            !isOwn && (
              <button type="button" className="link" onClick={() => cancel.mutate({ id, employee_id })}>
                Cancel
              </button>
            )
          }
        />
        <Failure error={cancel.error} />
        {isOwn ? (
          <Notice tone="neutral">Only a colleague in finance can adjust your own balance.</Notice>
        ) : (
          <AdjustForm
            balance={balance}
            mayOwe={toPay < 0 || adjustments.some(({ state }) => state === "owed")}
            onClose={onClose}
          />
        )}
      </div>
    </Dialog>
  );
}
