import { keepPreviousData, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Banknote, CircleCheck } from "lucide-react";
import { useState } from "react";
import { useTRPC } from "@/client/trpc";
import { Failure } from "@/components/failure";
import { formatMonth } from "@/domain/dates/calendar";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { CheckField } from "@/ui/field";
import { Actions } from "@/ui/form";
import { Empty, Loading } from "@/ui/notice";
import { BookedNote, HeldNote, PayeeTable, UnreadNote } from "./run-contents";
import { RunWarnings, RunRates } from "./run-warnings";

interface Props {
  month: string;
  onMade: (id: string) => void;
}

function Preview({ month, onMade, onClose }: Props & { onClose: () => void }) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const [exclude, setExclude] = useState<string[]>([]);
  const [acknowledged, setAcknowledged] = useState<string>();
  // Never refetch in the background: the total on screen is the one that the user confirms.
  const {
    data: run,
    error,
    refetch,
    isFetching,
  } = useQuery(
    trpc.payRuns.preview.queryOptions(
      { month, exclude },
      { gcTime: 0, staleTime: Infinity, placeholderData: keepPreviousData },
    ),
  );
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
          <RunWarnings run={run} onLeaveOut={(id) => setExclude([...exclude, id])} />
          <UnreadNote run={run} />
          <HeldNote run={run} />
          {exclude.length > 0 && <Button onClick={() => setExclude([])}>Put everyone back in</Button>}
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
          <RunRates run={run} />
          {run.warnings.length > 0 && (
            <CheckField
              label="I have checked these warnings"
              hint="The history records that you did."
              checked={acknowledged === run.warnings_id}
              onChange={({ target }) => setAcknowledged(target.checked ? run.warnings_id : undefined)}
            />
          )}
          <Failure error={create.error} />
          <Actions>
            <Button onClick={onClose}>Not now</Button>
            <Button
              tone="primary"
              disabled={
                create.isPending ||
                isFetching ||
                run.payees.length + run.booked.length === 0 ||
                (run.warnings.length > 0 && acknowledged !== run.warnings_id)
              }
              onClick={() =>
                create.mutate({ month, exclude, total_cents: run.total_cents, acknowledge: run.warnings_id })
              }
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
