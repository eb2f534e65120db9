import { useQuery } from "@tanstack/react-query";
import { Circle, CircleCheck } from "lucide-react";
import Link from "next/link";
import { useTRPC } from "@/client/trpc";

const STEPS = [
  ["account", "Set your currency and paying account", "/admin?tab=company"],
  ["people", "Invite your colleagues", "/admin?invite=employee"],
  ["bank", "Have everyone enter their bank details", "/account"],
  ["sent", "Send a first receipt", "/upload"],
  ["approved", "Have someone else approve it", "/review"],
  ["paid", "Make a pay run, and mark it as paid", "/reimbursements?view=runs"],
] as const;

/** The setup checklist. Steps are completed automatically, and the list disappears after the first paid pay run. */
export function FirstSteps({ isOpen }: { isOpen: boolean }) {
  const { data } = useQuery(
    useTRPC().company.firstSteps.queryOptions(undefined, {
      refetchInterval: ({ state }) => state.data !== null && 5000,
    }),
  );
  if (!data) return null;
  const steps = STEPS.filter(([name]) => data[name] !== null);
  return (
    <details open={isOpen} className="card">
      <summary className="px-4 py-3 font-semibold">
        Getting started{" "}
        <span className="font-normal text-muted">
          {steps.filter(([name]) => data[name]).length} of {steps.length} done
        </span>
      </summary>
      <ol className="border-t px-4 py-2">
        {steps.map(([name, words, href]) => (
          <li key={name} className="flex items-center gap-2">
            {data[name] ? (
              <CircleCheck role="img" aria-label="Done" className="size-4 shrink-0 text-accent" />
            ) : (
              <Circle className="size-4 shrink-0 text-muted" />
            )}
            {data[name] ? (
              <span className="py-2.5 text-muted md:py-1">{words}</span>
            ) : (
              <Link href={href} prefetch={false} className="link py-2.5 md:py-1">
                {words}
              </Link>
            )}
          </li>
        ))}
      </ol>
    </details>
  );
}
