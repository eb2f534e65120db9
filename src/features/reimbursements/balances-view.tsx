import { useQuery } from "@tanstack/react-query";
import { Scale } from "lucide-react";
import { useState } from "react";
import { useTRPC } from "@/client/trpc";
import { EmployeeOptions } from "@/components/employee-options";
import { Failure } from "@/components/failure";
import { useFirstRows } from "@/components/use-first-rows";
import type { Balance } from "@/domain/balances/adjustment";
import { counted } from "@/domain/text/text";
import { Badge } from "@/ui/badge";
import { SelectField } from "@/ui/field";
import { Money } from "@/ui/money";
import { Loading, Empty } from "@/ui/notice";
import { Section } from "@/ui/page";
import { BalanceDialog } from "./balance-dialog";

const COLUMNS = [
  ["in_review_cents", "In review", "max-sm:hidden"],
  ["in_run_cents", "In a run", ""],
  ["to_pay_cents", "To pay", "font-medium"],
] as const;

const isOpen = (balance: Balance) => balance.unconverted > 0 || COLUMNS.some(([name]) => balance[name] !== 0);

/** Those who owe come first, since no run settles that by itself. */
function BalanceTable({ balances, onOpen }: { balances: Balance[]; onOpen: (employeeId: string) => void }) {
  const sorted = balances.toSorted(
    (a, b) => Number(b.to_pay_cents < 0) - Number(a.to_pay_cents < 0) || a.name.localeCompare(b.name),
  );
  const { shown, more } = useFirstRows(sorted, COLUMNS.length + 1);
  return (
    <table className="data-table">
      <thead>
        <tr>
          <th scope="col">Person</th>
          {COLUMNS.map(([name, title, style]) => (
            <th key={name} scope="col" className={`text-right ${style}`}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {shown.map((balance) => (
          <tr key={balance.employee_id}>
            <th scope="row" className="font-normal">
              <button
                type="button"
                className="link mr-2 text-left wrap-anywhere"
                onClick={() => onOpen(balance.employee_id)}
              >
                {balance.name}
              </button>
              {balance.to_pay_cents < 0 && <Badge tone="warn">Owes</Badge>}
              {balance.unconverted > 0 && (
                <span className="block text-xs text-muted">
                  Without {counted(balance.unconverted, "expense")} with no rate
                </span>
              )}
            </th>
            {COLUMNS.map(([name, , style]) => (
              <td key={name} className={`text-right ${style}`}>
                {balance[name] !== 0 && <Money amount={balance[name]} currency={balance.currency} />}
              </td>
            ))}
          </tr>
        ))}
        {more}
      </tbody>
    </table>
  );
}

export function BalancesView() {
  const { data: balances, error, refetch } = useQuery(useTRPC().balances.list.queryOptions({}, { staleTime: 0 }));
  const [openId, setOpenId] = useState("");
  if (!balances) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  const open = balances.filter(isOpen);
  const chosen = balances.find(({ employee_id: id }) => id === openId);
  return (
    <>
      <SelectField
        label="Give an advance, or settle a debt"
        className="sm:w-72"
        value={openId}
        onChange={({ target }) => setOpenId(target.value)}
      >
        <option value="">Choose a person</option>
        <EmployeeOptions chosen={openId} />
      </SelectField>
      <Section title="Balances" className="overflow-hidden">
        {open.length === 0 ? (
          <Empty icon={Scale} title="Nobody is owed anything, and nobody owes" />
        ) : (
          <BalanceTable balances={open} onOpen={setOpenId} />
        )}
      </Section>
      {chosen && <BalanceDialog balance={chosen} onClose={() => setOpenId("")} />}
    </>
  );
}
