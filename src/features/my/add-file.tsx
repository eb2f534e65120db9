import { useMutation, useQueryClient } from "@tanstack/react-query";
import { callRest } from "@/client/rest";
import { shrinkToLimit } from "@/client/shrink";
import { useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import { AddFileButton } from "@/components/add-file-button";
import { RefusalNotice } from "@/components/failure";
import { isEditable } from "@/domain/approvals/status";
import type { Expense } from "@/domain/expenses/expense";
import { MAX_FILES } from "@/domain/expenses/limits";

export function AddFile({ expense }: { expense: Expense }) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const { maxUploadBytes } = useViewer();
  const add = useMutation({
    async mutationFn(picked: File) {
      const file = await shrinkToLimit(picked, maxUploadBytes);
      if (!(file instanceof File)) return { refusal: file };
      const body = new FormData();
      body.set("file", file);
      // The idempotency key stops a retry after a lost response from adding the file twice.
      return callRest(`/receipts/${expense.id}/files`, () => Promise.resolve(null), {
        method: "POST",
        body,
        headers: { "Idempotency-Key": "page" },
      });
    },
    onSettled: () => queries.invalidateQueries(trpc.receipts.pathFilter()),
  });
  if (!isEditable(expense.status) || expense.files.length >= MAX_FILES) return null;
  const refusal = add.data && "refusal" in add.data ? add.data.refusal : undefined;
  return (
    <div className="space-y-2">
      <AddFileButton label={add.isPending ? "Adding…" : "Add a file"} disabled={add.isPending} onPick={add.mutate} />
      {refusal && <RefusalNotice refusal={refusal} onRetry={() => add.variables && add.mutate(add.variables)} />}
    </div>
  );
}
