import { useMutation } from "@tanstack/react-query";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { Failure } from "@/components/failure";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { can } from "@/domain/people/permissions";
import { Button, buttonStyle } from "@/ui/button";
import { Notice } from "@/ui/notice";

/** Replaces Approve and Reject on the viewer's own expense. An admin can invite a reviewer or allow self-approval. */
export function OwnExpense({ isEntered }: { isEntered: boolean }) {
  const isAdmin = can(useViewer(), "manage:company");
  const router = useRouter();
  const allow = useMutation(useTRPC().company.change.mutationOptions({ onSuccess: () => router.refresh() }));
  return (
    <div className="grid w-full gap-2">
      <Notice tone="warn">
        {isEntered ? "You entered this expense" : "This is your own expense"}, so someone else has to decide it.{" "}
        {isAdmin
          ? "If you work alone you can allow self-approval; the history marks each such decision."
          : "Ask a colleague in finance, or an admin."}
      </Notice>
      <Failure error={allow.error} />
      {isAdmin && (
        <div className="flex flex-wrap gap-2 *:grow">
          <Link href="/admin?invite=finance" prefetch={false} className={buttonStyle("primary")}>
            Invite a reviewer
          </Link>
          <Button onClick={() => allow.mutate({ allow_self_approval: true })}>Allow self-approval</Button>
        </div>
      )}
    </div>
  );
}
