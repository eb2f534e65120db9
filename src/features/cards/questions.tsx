import { useMutation } from "@tanstack/react-query";
import { useTRPC } from "@/client/trpc";
import { EmployeeOptions } from "@/components/employee-options";
import { Failure } from "@/components/failure";
import { cardInWords, type Unsettled } from "@/domain/cards/card-line";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { SelectField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";

/** Each card gets a select that lists every employee, so limit how many are rendered at once. */
const CARDS_AT_ONCE = 20;

export function FirstRows({ rows }: { rows: string[][] }) {
  return (
    <div role="region" aria-label="The first rows" tabIndex={0} className="overflow-x-auto rounded-lg border">
      <table className="data-table text-xs whitespace-nowrap [&_tr:first-child]:border-0">
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, at) => (
                <td key={at}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface Props {
  unsettled: Unsettled;
  onAnswer: (answers: Record<string, string>) => void;
}

export function Questions({ unsettled: { questions = [], rows, unassigned }, onAnswer }: Props) {
  const assign = useMutation(useTRPC().cards.assign.mutationOptions({ onSuccess: () => onAnswer({}) }));
  const cards = unassigned?.slice(0, CARDS_AT_ONCE) ?? [];
  const isOnePersons = unassigned?.length === 0;
  function submit(valueOf: (name: string) => string) {
    const holders = cards
      .map((card, at) => ({ ...card, employee_id: valueOf(`card-${at}`) }))
      .filter((one) => one.employee_id);
    const names = [...questions.map(({ option }) => option), "employee_id"].filter(valueOf);
    if (holders.length > 0) assign.mutate({ holders });
    else if (names.length > 0) onAnswer(Object.fromEntries(names.map((name) => [name, valueOf(name)])));
  }
  const person = (name: string, label: string) => (
    <SelectField key={name + label} label={label} name={name} defaultValue="">
      <option value="">Choose a person</option>
      <EmployeeOptions chosen="" />
    </SelectField>
  );
  return (
    <Form onSubmit={submit}>
      {rows && <FirstRows rows={rows} />}
      {questions.map(({ option, why, choices }) => (
        <SelectField key={option} label={why} name={option} defaultValue="">
          <option value="">Choose</option>
          {choices.map(({ value, label }) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </SelectField>
      ))}
      {isOnePersons && person("employee_id", "Whose card is this?")}
      {cards.map((card, at) => person(`card-${at}`, `Whose card is ${cardInWords(card)}?`))}
      {unassigned && unassigned.length > cards.length && (
        <p className="text-muted">After these, {counted(unassigned.length - cards.length, "card")} will be left.</p>
      )}
      {!isOnePersons && <p className="text-muted">Your answers are remembered for later statements.</p>}
      <Failure error={assign.error} />
      <Actions>
        <Button type="submit" tone="primary" disabled={assign.isPending}>
          Continue
        </Button>
      </Actions>
    </Form>
  );
}
