import { useMutation, useQuery } from "@tanstack/react-query";
import { CircleCheck } from "lucide-react";
import { Failure } from "@/components/failure";
import { useTRPC } from "@/client/trpc";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { formatInstant } from "@/ui/locale";
import { Empty, Loading } from "@/ui/notice";
import { Section } from "@/ui/page";

const TITLES: Record<string, string> = { read: "Reading file", mail: "Mail to", policy: "Policy check" };

export function JobsTab() {
  const trpc = useTRPC();
  const {
    data: jobs,
    error,
    refetch,
  } = useQuery(trpc.jobs.overview.queryOptions(undefined, { refetchInterval: 3000 }));
  const retry = useMutation(trpc.jobs.retry.mutationOptions({ onSuccess: () => refetch() }));
  if (!jobs) return error ? <Failure error={error} onRetry={refetch} /> : <Loading />;
  return (
    <Section
      title="Background jobs"
      actions={jobs.failed_count > 1 && <Button onClick={() => retry.mutate({})}>Retry all {jobs.failed_count}</Button>}
    >
      <p className="border-b px-4 py-3 text-muted">
        {jobs.oldest_queued_at
          ? `${counted(jobs.waiting, "job")} waiting, the oldest since ${formatInstant(jobs.oldest_queued_at)}. If that does not go down, check that a worker runs.`
          : "No job is waiting."}
      </p>
      <Failure error={retry.error} className="m-3" />
      {jobs.failed_count === 0 && <Empty icon={CircleCheck} title="No job has failed" />}
      <ul aria-label="Failed jobs" className="divide-y">
        {jobs.failed.map((job) => (
          <li key={job.id} className="flex items-center gap-3 px-4 py-2.5">
            <div className="min-w-0 grow">
              <p className="truncate font-medium">
                {TITLES[job.kind]} {job.subject}
              </p>
              <p className="wrap-anywhere text-bad">{job.error}</p>
              <p className="text-xs text-muted">
                Tried {counted(job.failures, "time")}, last on {formatInstant(job.at)}
              </p>
            </div>
            <Button onClick={() => retry.mutate({ id: job.id })}>Retry</Button>
          </li>
        ))}
      </ul>
    </Section>
  );
}
