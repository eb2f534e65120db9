import { useMutation, useQueryClient } from "@tanstack/react-query";
import { toast } from "sonner";
import { refusalOf, useTRPC } from "@/client/trpc";
import type { Expense, Flag } from "@/domain/expenses/expense";
import { NoteDialog } from "./dialogs";

interface Props {
  expense: Expense;
  flag: Flag;
  onClose: () => void;
}

export function AnswerDialog({ expense, flag, onClose }: Props) {
  const trpc = useTRPC();
  const queries = useQueryClient();
  const answer = useMutation(
    trpc.receipts.answerFlag.mutationOptions({
      onError: (error) => toast.error(refusalOf(error).detail),
      onSettled: () => queries.invalidateQueries(trpc.receipts.pathFilter()).then(onClose),
    }),
  );
  return (
    <NoteDialog
      title="Answer the flag"
      description={`${flag.message} Your answer goes into the history, and holds until the facts change.`}
      confirm="Answer"
      suggestions={[flag.kind.startsWith("duplicate") ? "These are different purchases." : "I have checked this."]}
      onConfirm={(note) => answer.isPending || answer.mutate({ id: expense.id, flag_id: flag.id, note })}
      onClose={onClose}
    />
  );
}
