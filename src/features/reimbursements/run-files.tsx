import { useMutation, useQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useState } from "react";
import { callRest } from "@/client/rest";
import { useTRPC } from "@/client/trpc";
import { RefusalNotice } from "@/components/failure";
import { localDay } from "@/domain/dates/calendar";
import { isBankingDay } from "@/domain/pay-runs/banking-days";
import type { PayRun, RunFormat } from "@/domain/pay-runs/pay-run";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { TextField } from "@/ui/field";
import { Actions } from "@/ui/form";
import { Section } from "@/ui/page";
import { RunWarnings } from "./run-warnings";

const FILES: { format: RunFormat; name: string; about: string; currency?: string }[] = [
  { format: "sepa", name: "SEPA bank file", about: "One transfer for each payee", currency: "EUR" },
  { format: "nacha", name: "NACHA bank file", about: "One ACH credit for each payee", currency: "USD" },
  { format: "payees", name: "Payees CSV", about: "Totals and full bank details" },
  { format: "csv", name: "Expenses CSV", about: "Each expense with its rate" },
  { format: "xero", name: "Xero bills", about: "One bill for each payee" },
  { format: "quickbooks", name: "QuickBooks journals", about: "One journal for each payee" },
];

const PAYING: RunFormat[] = ["sepa", "nacha", "payees"];

/** Downloads use fetch instead of a link, so that an error is shown on the page instead of being saved as the file. */
async function save(answer: Response): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await answer.blob());
  link.download = /filename="?([^";]+)/.exec(answer.headers.get("content-disposition") ?? "")?.[1] ?? "";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function RunFiles({ run, reload }: { run: PayRun; reload: () => Promise<PayRun | undefined> }) {
  const { data: advice } = useQuery(useTRPC().payRuns.fileNotes.queryOptions({ id: run.id }, { staleTime: 0 }));
  const [date, setDate] = useState("");
  const hasBankFile = run.total_cents > 0 && FILES.some(({ currency }) => currency === run.currency);
  const dateFault =
    date && !isBankingDay(date, run.currency)
      ? "Banks are closed on that day, and pay on the next."
      : date && date < localDay(new Date())
        ? "That day has passed."
        : undefined;
  const download = useMutation({
    mutationFn: (format: RunFormat) =>
      callRest(`/pay-runs/${run.id}/export?format=${format}&split=true&date=${date}`, save),
    onSuccess: () => void reload(),
  });
  const [asked, ask] = useState<RunFormat>();
  // The page may have been open for hours, so a file that can pay people waits for the warnings as they are now.
  const check = useMutation({
    mutationFn: async (format: RunFormat) =>
      run.status === "open" && PAYING.includes(format) && (await reload())?.late_warnings.length,
    onSuccess: (isWarned, format) => (isWarned ? ask(format) : download.mutate(format)),
  });
  return (
    <Section title="Files" className="overflow-hidden">
      {download.data && "refusal" in download.data && <RefusalNotice refusal={download.data.refusal} className="m-3" />}
      {run.status === "open" && hasBankFile && (
        <div className="border-b px-4 py-3">
          <TextField
            label="Pay on"
            type="date"
            value={date || (advice?.payment_date ?? "")}
            hint={dateFault}
            onChange={({ target }) => setDate(target.value)}
          />
        </div>
      )}
      <ul className="divide-y">
        {FILES.filter(({ currency }) => !currency || (currency === run.currency && run.total_cents > 0)).map(
          ({ format, name, about }) => (
            <li key={format}>
              <button
                type="button"
                disabled={check.isPending || download.isPending}
                onClick={() => check.mutate(format)}
                className="flex w-full items-center gap-3 px-4 py-2.5 text-left -outline-offset-2 hover:bg-page"
              >
                <Download className="size-4 shrink-0 text-accent" />
                <span className="*:block">
                  <span className="font-medium">{name}</span>
                  <span className="text-xs text-muted">{about}</span>
                  {advice?.notes
                    .filter((note) => note.format === format)
                    .map(({ message }) => (
                      <span key={message} className="text-xs wrap-anywhere text-warn">
                        {message}
                      </span>
                    ))}
                </span>
              </button>
            </li>
          ),
        )}
      </ul>
      {run.status === "paid" && run.total_cents > 0 && (
        <p className="border-t px-4 py-2.5 text-xs text-muted">This run is paid. Do not send its bank file again.</p>
      )}
      {asked && (
        <Dialog
          title="Check these before you pay"
          description="To leave an expense out, cancel the run and make a new one."
          onClose={() => ask(undefined)}
        >
          <div className="mb-4">
            <RunWarnings run={run} late={run.late_warnings} />
          </div>
          <Actions>
            <Button onClick={() => ask(undefined)}>Not now</Button>
            <Button tone="primary" onClick={() => download.mutate(asked, { onSettled: () => ask(undefined) })}>
              Take the file anyway
            </Button>
          </Actions>
        </Dialog>
      )}
    </Section>
  );
}
