import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { can } from "@/domain/people/permissions";
import { counted } from "@/domain/text/text";

export function AutomaticShare({ month }: { month: string }) {
  const viewer = useViewer();
  const enabled = viewer.approvesAutomatically && can(viewer, "decide:expenses");
  const { data } = useQuery(useTRPC().reports.automatic.queryOptions({ month }, { enabled }));
  if (!enabled || !data?.approved) return null;
  return (
    <p className="text-muted">
      Of this month&apos;s {counted(data.approved, "approved expense")},{" "}
      {Math.round((100 * data.automatic) / data.approved)}% needed no person.{" "}
      {data.automatic > 0 && (
        <Link href={`/review?status=approved&auto_approved=true&month=${month}`} prefetch={false} className="link">
          See those
        </Link>
      )}
    </p>
  );
}
