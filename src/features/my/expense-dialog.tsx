import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import Link from "next/link";
import { useState } from "react";
import { toast } from "sonner";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { Document } from "@/components/document";
import { EditForm } from "@/components/edit-form";
import { Facts } from "@/components/facts";
import { Failure } from "@/components/failure";
import { History } from "@/components/history";
import type { Expense } from "@/domain/expenses/expense";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { FlagList } from "@/ui/flags";
import { Loading, Notice } from "@/ui/notice";
import { AddFile } from "./add-file";

function Details({ expense, onClose }: { expense: Expense; onClose: () => void }) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const { employeeId, key } = useViewer();
  const [isEditing, setEditing] = useState(false);
  const onSettled = () => queries.invalidateQueries(trpc.receipts.pathFilter());
  const takeBack = useMutation(trpc.receipts.setStatus.mutationOptions({ onSettled }));
  const remove = useMutation(trpc.receipts.deleteDraft.mutationOptions({ onSuccess: onClose, onSettled }));
  const { id, version, status } = expense;

  if (
    expense.employee_id !== employeeId &&
    expense.entered_by !== key &&
    (status !== "draft" || expense.submitted_at)
  ) {
    return (
      <>
        <Facts expense={expense} />
        <Link href={`/review?status=all&id=${id}`} prefetch={false} className="link block">
          Open it in Review
        </Link>
      </>
    );
  }
  if (status === "draft" || status === "rejected") {
    const onSent = () => {
      toast.success("Sent for review.");
      onClose();
    };
    return (
      <>
        {status === "rejected" && <Notice tone="warn">Rejected{expense.notes ? `: “${expense.notes}”` : "."}</Notice>}
        {status === "draft" && expense.submitted_at && (
          <Notice tone="neutral">You took this back. Since it was sent once, finance can still see it.</Notice>
        )}
        <EditForm expense={expense} sends onDone={onSent} onCancel={onClose} />
        <Failure error={remove.error} />
        {!expense.submitted_at && (
          <Button tone="danger" onClick={() => remove.mutate({ id })}>
            Delete this draft
          </Button>
        )}
      </>
    );
  }
  if (isEditing)
    return <EditForm expense={expense} onDone={() => setEditing(false)} onCancel={() => setEditing(false)} />;
  return (
    <>
      <Facts expense={expense} />
      <Failure error={takeBack.error} />
      {status === "pending_review" && (
        <div className="flex gap-2">
          <Button onClick={() => setEditing(true)}>Edit</Button>
          <Button onClick={() => takeBack.mutate({ id, version, status: "draft" })}>Take back</Button>
        </div>
      )}
    </>
  );
}

export function ExpenseDialog({ id, listed, onClose }: { id: string; listed?: Expense; onClose: () => void }) {
  const fetched = useQuery(useTRPC().receipts.get.queryOptions({ id }));
  const expense = fetched.data && fetched.data.version > (listed?.version ?? 0) ? fetched.data : listed;
  return (
    <Dialog size="large" title={expense?.merchant ?? "Expense"} onClose={onClose}>
      {expense ? (
        <div className="grid gap-5 md:grid-cols-[1fr_22rem]">
          <div className="min-w-0 space-y-1">
            <Document expense={expense} className="h-[36dvh] rounded-lg md:h-[68dvh]" />
            <AddFile expense={expense} />
          </div>
          <div className="min-w-0 space-y-5">
            <FlagList flags={expense.flags} />
            <Details expense={expense} onClose={onClose} />
            <History expense={expense} />
          </div>
        </div>
      ) : fetched.error ? (
        <Failure error={fetched.error} onRetry={fetched.refetch} />
      ) : (
        <Loading />
      )}
    </Dialog>
  );
}
