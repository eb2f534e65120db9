import { Plus, Trash2 } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Button, IconButton } from "@/ui/button";

type ValueOf = (name: string) => string;

interface Props<Row> {
  saved: Row[];
  error?: string;
  /** `field` prefixes an input's name with the row's id, to keep it unique in the form. */
  children: (row: Partial<Row>, field: (name: string) => string) => ReactNode;
}

/** A list of rates within a settings form, with rows that can be added and removed. */
export function RateRows<Row>({ saved, error, children }: Props<Row>) {
  const [rows, setRows] = useState<{ id: number; row: Partial<Row> }[]>(() => saved.map((row, id) => ({ id, row })));
  const add = () => setRows([...rows, { id: (rows.at(-1)?.id ?? 0) + 1, row: {} }]);
  return (
    <>
      <input type="hidden" name="rows" value={rows.map(({ id }) => id).join(" ")} />
      {rows.map(({ id, row }, place) => (
        <fieldset key={id} aria-label={`Rate ${place + 1}`} className="flex min-w-0 gap-1 rounded-lg bg-page p-3">
          <div className="grid min-w-0 grow grid-cols-2 items-end gap-3 sm:grid-cols-4">
            {children(row, (name) => `${id} ${name}`)}
          </div>
          <IconButton
            icon={Trash2}
            label={`Remove rate ${place + 1}`}
            className="mt-5"
            onClick={() => setRows(rows.filter((other) => other.id !== id))}
          />
        </fieldset>
      ))}
      {error && <p className="text-bad">{error}</p>}
      <Button icon={Plus} onClick={add}>
        Add a rate
      </Button>
    </>
  );
}

/** Returns one function for each row of `RateRows`, which looks up that row's values by field name. */
export const typedRows = (valueOf: ValueOf): ValueOf[] =>
  valueOf("rows")
    .split(" ")
    .filter(Boolean)
    .map((id) => (name) => valueOf(`${id} ${name}`).trim());
