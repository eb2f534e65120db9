import { keepPreviousData, useInfiniteQuery } from "@tanstack/react-query";
import { SearchX } from "lucide-react";
import Link from "next/link";
import { parseAsString, parseAsStringLiteral, useQueryStates } from "nuqs";
import { useTRPC, type Outputs } from "@/client/trpc";
import { Failure } from "@/components/failure";
import { useFormContext } from "@/components/form-fields";
import { detailsOf, verbOf } from "@/components/history-words";
import { SUBJECTS, type Subject } from "@/domain/history/history";
import { Button } from "@/ui/button";
import { Options, SelectField, TextField } from "@/ui/field";
import { formatInstant } from "@/ui/locale";
import { Empty, Loading } from "@/ui/notice";
import { Section } from "@/ui/page";

type Entry = Outputs["audit"]["list"]["items"][number];

const WORDS: Record<Subject, string> = {
  receipt: "Expense",
  pay_run: "Pay run",
  adjustment: "Balance",
  statement: "Card statement",
  rates: "Rates",
  person: "Person",
  key: "API key",
  company: "Company",
};
const PARAMS = {
  subject: parseAsStringLiteral(SUBJECTS),
  subject_id: parseAsString,
  actor: parseAsString,
  from: parseAsString,
  to: parseAsString,
};

function About({ entry: { subject, subject_id: id, title } }: { entry: Entry }) {
  if (subject !== "receipt" && subject !== "pay_run") return `${WORDS[subject]}${subject === "person" ? ` ${id}` : ""}`;
  return (
    <Link
      prefetch={false}
      className="link"
      href={subject === "receipt" ? `/review?status=all&id=${id}` : `/reimbursements?view=runs&run=${id}`}
    >
      {title || WORDS[subject]}
    </Link>
  );
}

export function AuditTab() {
  const context = useFormContext();
  const [filter, setFilter] = useQueryStates(PARAMS);
  const input = Object.fromEntries(Object.entries(filter).filter(([, value]) => value?.trim()));
  const log = useInfiniteQuery(
    useTRPC().audit.list.infiniteQueryOptions(input, {
      getNextPageParam: (last) => last.nextCursor,
      placeholderData: keepPreviousData,
      staleTime: 0,
    }),
  );
  const entries = log.data?.pages.flatMap(({ items }) => items);
  const bound = (name: keyof typeof PARAMS) => ({
    value: filter[name] ?? "",
    onChange: ({ target }: { target: { value: string } }) => void setFilter({ [name]: target.value || null }),
  });
  return (
    <Section title="Audit log">
      <div className="grid grid-cols-2 gap-3 border-b p-4 sm:grid-cols-3">
        <SelectField label="About" {...bound("subject")}>
          <option value="">Anything</option>
          <Options values={SUBJECTS} wording={(subject) => WORDS[subject as Subject]} />
        </SelectField>
        <TextField label="Its id" type="search" {...bound("subject_id")} />
        <TextField label="By employee id" type="search" className="max-sm:col-span-2" {...bound("actor")} />
        <TextField label="From (UTC)" type="date" {...bound("from")} />
        <TextField label="To (UTC)" type="date" {...bound("to")} />
      </div>
      <Failure error={log.error} onRetry={log.refetch} className="m-3" />
      {log.isPending && <Loading />}
      {entries?.length === 0 && !log.hasNextPage && <Empty icon={SearchX} title="No entry matches" />}
      <ol aria-label="Entries" className="divide-y">
        {entries?.map((entry) => (
          <li key={entry.seq} className="space-y-0.5 px-4 py-2.5 wrap-anywhere">
            <div className="flex flex-wrap items-baseline justify-between gap-x-3">
              <p>
                <span className="font-medium">
                  <About entry={entry} />
                </span>{" "}
                · {verbOf(entry)} by {entry.actor_name}
              </p>
              <p className="text-xs text-muted">{formatInstant(entry.at)}</p>
            </div>
            <p className="text-xs text-muted">
              {detailsOf(entry, entry.currency ?? context.homeCurrency, context).join(" · ")}
            </p>
          </li>
        ))}
      </ol>
      {log.hasNextPage && (
        <div className="border-t p-3 text-center">
          <Button disabled={log.isFetching} onClick={() => void log.fetchNextPage()}>
            Show older
          </Button>
        </div>
      )}
    </Section>
  );
}
