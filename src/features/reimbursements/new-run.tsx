import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Banknote, CircleCheck } from "lucide-react";
import { useState } from "react";
import { Failure } from "@/components/failure";
import { useTRPC } from "@/client/trpc";
import { formatMonth } from "@/domain/dates/calendar";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Actions } from "@/ui/form";
import { Empty, Loading } from "@/ui/notice";
import { BookedNote, PayeeTable, RunWarnings } from "./run-contents";

interface Props {
  month: string;
  onMade: (id: string) => void;
}

function Preview({ month, onMade, onClose }: Props & { onClose: () => void }) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  // It changes only when asked to: the total on the screen is the one that is agreed to.
  const {
    data: run,
    error,
    refetch,
  } = useQuery(trpc.payRuns.preview.queryOptions({ month }, { gcTime: 0, staleTime: Infinity }));
  const create = useMutation(
    trpc.payRuns.create.mutationOptions({
      onSuccess(made) {
        queries.setQueryData(trpc.payRuns.get.queryKey({ id: made.id }), made);
        onClose();
        onMade(made.id);
      },
      onError: () => refetch(),
    }),
  );
  return (
    <Dialog
      size="medium"
      title={`Pay run for ${formatMonth(month)}`}
      description="Every approved expense up to the month's end that is in no other run."
      onClose={onClose}
    >
      <Failure error={error} onRetry={refetch} />
      {!run && !error && <Loading />}
      {run && (
        <div className="space-y-4">
          <RunWarnings run={run} />
          <BookedNote run={run} />
          {run.payees.length === 0 ? (
            <Empty icon={CircleCheck} title={run.booked.length > 0 ? "Nobody to pay" : "Nothing to pay"} />
          ) : (
            <div
              role="group"
              aria-label="Payees"
              tabIndex={0}
              className="max-h-[46dvh] overflow-y-auto rounded-lg border"
            >
              <PayeeTable run={run} />
            </div>
          )}
          <Failure error={create.error} />
          <Actions>
            <Button onClick={onClose}>Not now</Button>
            <Button
              tone="primary"
              disabled={create.isPending || run.receipt_count === 0}
              onClick={() => create.mutate({ month, total_cents: run.total_cents })}
            >
              Make this run
            </Button>
          </Actions>
        </div>
      )}
    </Dialog>
  );
}

export function NewRun(props: Props) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button tone="primary" icon={Banknote} onClick={() => setOpen(true)}>
        Preview pay run
      </Button>
      {isOpen && <Preview {...props} onClose={() => setOpen(false)} />}
    </>
  );
}
