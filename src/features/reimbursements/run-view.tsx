import { useMutation, useQuery } from "@tanstack/react-query";
import { ArrowLeft, Check } from "lucide-react";
import { useState } from "react";
import { useTRPC } from "@/client/trpc";
import { Failure } from "@/components/failure";
import { formatMonth } from "@/domain/dates/calendar";
import { Button, IconButton } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Actions } from "@/ui/form";
import { formatInstant } from "@/ui/locale";
import { Money } from "@/ui/money";
import { Loading, Notice } from "@/ui/notice";
import { Section } from "@/ui/page";
import { ReturnDialog } from "./return-dialog";
import { BookedNote, HeldNote, PayeeTable, UnreadNote, type Payee } from "./run-contents";
import { RunFiles } from "./run-files";
import { RunBadge } from "./run-list";
import { RunWarnings, RunRates } from "./run-warnings";

const QUESTIONS = {
  paid: {
    title: "Mark this run as paid?",
    description:
      "Do this once the bank has taken the payments. Everyone in the run will see that they are paid. It cannot be undone.",
    answer: "Yes, it is paid",
  },
  cancelled: {
    title: "Cancel this run?",
    description:
      "Its expenses go into the next run. If its file has gone to the bank, they would be paid twice: stop it there first.",
    answer: "Yes, cancel it",
  },
};

export function RunView({ id, onBack }: { id: string; onBack: () => void }) {
  const trpc = useTRPC();
  const { data: run, error, refetch } = useQuery(trpc.payRuns.get.queryOptions({ id }));
  const [asking, ask] = useState<keyof typeof QUESTIONS>();
  const [returning, setReturning] = useState<Payee>();
  const setStatus = useMutation(
    trpc.payRuns.setStatus.mutationOptions({ onSettled: () => refetch().then(() => ask(undefined)) }),
  );
  if (!run) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  return (
    <>
      <div className="card flex flex-wrap items-center gap-3 p-4">
        <IconButton icon={ArrowLeft} label="All pay runs" className="-ml-2 self-start" onClick={onBack} />
        <div className="grow basis-48 space-y-0.5">
          <h2 className="flex flex-wrap items-center gap-2 font-semibold">
            {formatMonth(run.month)} <RunBadge run={run} />
          </h2>
          <Money amount={run.total_cents} currency={run.currency} className="text-2xl font-semibold tracking-tight" />
          <p className="text-xs text-muted">
            {run.reference} · made on {formatInstant(run.created_at)}
            {run.exported_at && ` · bank file taken on ${formatInstant(run.exported_at)}`}
          </p>
        </div>
        {run.status === "open" && (
          <div className="flex gap-2 max-sm:w-full max-sm:*:grow">
            <Button tone="danger" onClick={() => ask("cancelled")}>
              Cancel run
            </Button>
            <Button tone="primary" icon={Check} onClick={() => ask("paid")}>
              Mark as paid
            </Button>
          </div>
        )}
      </div>
      <Failure error={setStatus.error} />
      {run.status === "open" && (
        <>
          {run.payees.some(({ bank_outdated }) => bank_outdated) && (
            <Notice tone="warn">
              Some bank details changed after this run was made. Its files still have the earlier ones.
            </Notice>
          )}
          <RunWarnings run={run} late={run.late_warnings} />
          <RunWarnings run={run} />
          <UnreadNote run={run} />
          <HeldNote run={run} />
        </>
      )}
      {run.status !== "cancelled" && <BookedNote run={run} />}
      <div className="flex gap-4 max-lg:flex-col lg:flex-row-reverse lg:items-start">
        {run.status !== "cancelled" && (
          <div className="shrink-0 lg:w-72">
            <RunFiles run={run} reload={async () => (await refetch()).data} />
          </div>
        )}
        <Section title="Payees" className="min-w-0 grow overflow-hidden">
          <PayeeTable
            run={run}
            actionFor={(payee) =>
              run.status === "paid" &&
              payee.total_cents > 0 &&
              !payee.returned_at && (
                <button type="button" className="link ml-auto block py-1 text-xs" onClick={() => setReturning(payee)}>
                  Payment returned
                </button>
              )
            }
          />
        </Section>
      </div>
      <RunRates run={run} />
      {returning && (
        <ReturnDialog
          runId={id}
          payee={returning}
          onClose={() => setReturning(undefined)}
          onDone={() => void refetch().then(() => setReturning(undefined))}
        />
      )}
      {asking && (
        <Dialog
          title={QUESTIONS[asking].title}
          description={QUESTIONS[asking].description}
          onClose={() => ask(undefined)}
        >
          {asking === "cancelled" && run.exported_at && (
            <Notice tone="bad" className="mb-4">
              Its bank file was taken on {formatInstant(run.exported_at)}.
            </Notice>
          )}
          <Actions>
            <Button onClick={() => ask(undefined)}>Not now</Button>
            <Button
              tone={asking === "paid" ? "primary" : "danger"}
              disabled={setStatus.isPending}
              onClick={() => setStatus.mutate({ id, status: asking })}
            >
              {QUESTIONS[asking].answer}
            </Button>
          </Actions>
        </Dialog>
      )}
    </>
  );
}
