import { keepPreviousData, useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { ArrowRightLeft, RefreshCw } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Failure } from "@/components/failure";
import { ImportButton, ImportRefusal, postFile } from "@/components/file-import";
import { fieldErrorsOf, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { can } from "@/domain/people/permissions";
import { formatDay } from "@/domain/dates/calendar";
import { CURRENCIES } from "@/domain/money/currencies";
import { RATE_DAYS } from "@/domain/rates/convert";
import type { RatesSaved } from "@/domain/rates/typed-rate";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Options, SelectField, TextField } from "@/ui/field";
import { Actions, Form } from "@/ui/form";
import { Empty, Loading, Notice } from "@/ui/notice";
import { Section } from "@/ui/page";

interface Props {
  onSaved: (saved: RatesSaved) => void;
}

function TypedRate({ onSaved }: Props) {
  const { homeCurrency } = useViewer();
  const set = useMutation(useTRPC().rates.set.mutationOptions({ onSuccess: onSaved }));
  const errors = fieldErrorsOf(set.error);
  return (
    <Section title="Type a rate">
      <Form
        className="p-4"
        onSubmit={(valueOf) =>
          set.mutate({ date: valueOf("date"), base: valueOf("base"), quote: valueOf("quote"), rate: valueOf("rate") })
        }
      >
        <div className="grid grid-cols-2 gap-3">
          <TextField label="Day" name="date" type="date" error={errors.date} />
          <SelectField label="One unit of" name="base" defaultValue={homeCurrency === "EUR" ? "USD" : "EUR"}>
            <Options values={CURRENCIES} />
          </SelectField>
          <TextField label="Is worth" name="rate" inputMode="decimal" autoComplete="off" error={errors.rate} />
          <SelectField label="In" name="quote" defaultValue={homeCurrency} error={errors.quote}>
            <Options values={CURRENCIES} />
          </SelectField>
        </div>
        {set.data?.warning && <Notice tone="warn">{set.data.warning}</Notice>}
        <Failure error={set.error} />
        <Actions>
          <Button type="submit" tone="primary" disabled={set.isPending}>
            Save rate
          </Button>
        </Actions>
      </Form>
    </Section>
  );
}

function LoadedRates({ onSaved }: Props) {
  const isAdmin = can(useViewer(), "fetch:rates");
  const fetchEcb = useMutation(useTRPC().rates.fetchEcb.mutationOptions({ onSuccess: onSaved }));
  const upload = useMutation({
    mutationFn: (file: File) => postFile<RatesSaved>("/rates/import", file),
    onSuccess: (outcome) => "result" in outcome && onSaved(outcome.result),
  });
  return (
    <Section title="Load rates">
      <div className="space-y-3 p-4">
        <p className="text-muted">
          A file as the European Central Bank publishes it, or a table with the columns date, base, quote and rate.
        </p>
        {upload.data && "refusal" in upload.data && <ImportRefusal refusal={upload.data.refusal} />}
        <Failure error={fetchEcb.error} />
        <Actions>
          {isAdmin && (
            <Button icon={RefreshCw} disabled={fetchEcb.isPending} onClick={() => fetchEcb.mutate()}>
              Fetch from the ECB
            </Button>
          )}
          <ImportButton accept=".csv,.tsv,.txt,.xlsx,.xml,.zip" disabled={upload.isPending} onPick={upload.mutate} />
        </Actions>
      </div>
    </Section>
  );
}

export function RatesView() {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const [day, setDay] = useState("");
  const { data, error, refetch } = useQuery(
    trpc.rates.on.queryOptions({ date: day || undefined }, { placeholderData: keepPreviousData }),
  );
  function onSaved({ count, changed, to }: RatesSaved) {
    toast.success(
      `${counted(count, "rate")} saved${changed === count ? "" : `, ${changed} of them new or different`}.`,
    );
    setDay(to);
    void queries.invalidateQueries(trpc.rates.pathFilter());
  }
  const dayField = (
    <input
      type="date"
      aria-label="Rates for"
      className="control w-auto"
      value={day || (data?.date ?? "")}
      onChange={({ target }) => setDay(target.value)}
    />
  );
  return (
    <div className="flex gap-4 max-lg:flex-col lg:flex-row-reverse lg:items-start">
      <div className="shrink-0 space-y-4 lg:w-96">
        <LoadedRates onSaved={onSaved} />
        <TypedRate onSaved={onSaved} />
      </div>
      <Section title="Rates for an expense dated" actions={dayField} className="min-w-0 grow">
        <Failure error={error} onRetry={refetch} className="m-3" />
        {!data && !error && <Loading />}
        {data?.rates.length === 0 && (
          <Empty icon={ArrowRightLeft} title="No rates for this day">
            An expense takes the rate of its date, or the latest of the {RATE_DAYS} days before. Without one it waits
            for a later run.
          </Empty>
        )}
        {data && data.rates.length > 0 && (
          <table className="data-table">
            <thead>
              <tr>
                <th scope="col">Currency</th>
                <th scope="col" className="text-right">
                  Is worth
                </th>
                <th scope="col" className="text-right">
                  Rate of
                </th>
              </tr>
            </thead>
            <tbody>
              {data.rates.map(({ base, quote, rate, date }) => (
                <tr key={base}>
                  <th scope="row" className="font-medium">
                    1 {base}
                  </th>
                  <td className="text-right tabular-nums">
                    {rate} <span className="text-xs text-muted">{quote}</span>
                  </td>
                  <td className="text-right text-muted">{formatDay(date)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Section>
    </div>
  );
}
