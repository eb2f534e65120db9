import { useMutation, useQuery } from "@tanstack/react-query";
import { CreditCard } from "lucide-react";
import { useState } from "react";
import { useTRPC } from "@/client/trpc";
import { useRefreshCards } from "@/components/card-lines";
import { Failure } from "@/components/failure";
import type { Statement } from "@/domain/cards/card-line";
import { formatDay } from "@/domain/dates/calendar";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Actions } from "@/ui/form";
import { useDayOf } from "@/ui/locale";
import { Money } from "@/ui/money";
import { Empty, Loading } from "@/ui/notice";

export const progressOf = ({ progress, line_count: count }: Statement) =>
  progress &&
  `${progress.step === "saving" ? "Saving" : "Matching"} line ${progress.done.toLocaleString("en")} of ${count.toLocaleString("en")}…`;

export function StatementList() {
  const trpc = useTRPC();
  const dayOf = useDayOf();
  const refresh = useRefreshCards();
  const { data, error, refetch } = useQuery(trpc.cards.statements.queryOptions(undefined, { refetchInterval: 3000 }));
  const [chosen, setChosen] = useState<string>();
  const close = () => setChosen(undefined);
  const undo = useMutation(trpc.cards.undoStatement.mutationOptions({ onSuccess: close, onSettled: refresh }));
  if (!data) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  return (
    <div className="card">
      {data.length === 0 && <Empty icon={CreditCard} title="No statement yet" />}
      <ul aria-label="Statements" className="divide-y">
        {data.map((one) => (
          <li key={one.id} className="flex flex-wrap items-center gap-x-4 gap-y-1 px-4 py-2.5">
            <div className="grow">
              <p className="font-medium">
                {formatDay(one.first_date)} to {formatDay(one.last_date)}
              </p>
              <p className="text-xs text-muted">
                {progressOf(one) ??
                  `${counted(one.line_count, "line")}, ${one.added} new. ${one.imported_by} imported it on ${dayOf(one.imported_at)}.`}
              </p>
            </div>
            {one.totals.map(({ currency, amount_cents: amount }) => (
              <Money key={currency} amount={amount} currency={currency} className="font-medium" />
            ))}
            {one.progress?.step !== "saving" && <Button onClick={() => setChosen(one.id)}>Undo</Button>}
          </li>
        ))}
      </ul>
      {chosen && (
        <Dialog
          title="Undo this import?"
          description="Its lines go, with their matches, unless another statement has them too. Expenses stay. Its answers about the file's layout are forgotten."
          onClose={close}
        >
          <Failure error={undo.error} className="mb-4" />
          <Actions>
            <Button onClick={close}>Keep it</Button>
            <Button tone="danger" disabled={undo.isPending} onClick={() => undo.mutate({ id: chosen })}>
              Undo the import
            </Button>
          </Actions>
        </Dialog>
      )}
    </div>
  );
}
