import { useMutation, useQuery } from "@tanstack/react-query";
import { useId, useState } from "react";
import { toast } from "sonner";
import { useTRPC } from "@/client/trpc";
import { useRefreshCards } from "@/components/card-lines";
import { EmployeeOptions } from "@/components/employee-options";
import { ImportRefusal, postFile } from "@/components/file-import";
import type { Imported, Unsettled } from "@/domain/cards/card-line";
import { formatDay } from "@/domain/dates/calendar";
import type { ErrorBody } from "@/domain/errors/errors";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import { formatMoney } from "@/domain/money/money";
import { counted } from "@/domain/text/text";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { SelectField } from "@/ui/field";
import { Actions } from "@/ui/form";
import { useLocale } from "@/ui/locale";
import { Loading, Notice } from "@/ui/notice";
import { FirstRows, Questions } from "./questions";
import { progressOf } from "./statement-list";

const SHOWN_LINES = 6;

function Preview({ result: { added, known, lines, notes } }: { result: Imported }) {
  const locale = useLocale();
  const totalOf = (sign: number) =>
    [
      ...groupBy(
        lines.filter((line) => line.amount_cents * sign > 0),
        ({ currency }) => currency,
      ),
    ]
      .map(([currency, all]) => formatMoney(sign * sum(all.map((line) => line.amount_cents)), currency, locale))
      .join(" and ") || "nothing";
  const rows = lines
    .slice(0, SHOWN_LINES)
    .map((line) => [
      formatDay(line.date),
      formatMoney(line.amount_cents, line.currency, locale),
      line.description.slice(0, 40),
      line.employee_id ?? "",
    ]);
  return (
    <>
      <p>
        <strong>{counted(added, "new line")}</strong>
        {known > 0 && `, and ${known} already imported`}. Spent: {totalOf(1)}. Refunded or repaid: {totalOf(-1)}.
      </p>
      <FirstRows rows={[["Day", "Spent", "Description", "Employee id"], ...rows]} />
      {lines.length > rows.length && <p className="text-muted">And {lines.length - rows.length} more.</p>}
      {notes.map((note) => (
        <Notice key={note} tone="warn">
          {note}
        </Notice>
      ))}
    </>
  );
}

function Progress() {
  const { data } = useQuery(useTRPC().cards.statements.queryOptions(undefined, { refetchInterval: 700 }));
  return <Loading>{data?.map(progressOf).find(Boolean) ?? "Importing…"}</Loading>;
}

export function ImportDialog({ file, onDone, onClose }: { file: File; onDone: () => void; onClose: () => void }) {
  const [answers, setAnswers] = useState<Record<string, string>>({});
  const refresh = useRefreshCards();
  const post = (preview: boolean) =>
    postFile<Imported>(`/statements?${new URLSearchParams({ ...answers, preview: String(preview) })}`, file);
  const preview = useQuery({ queryKey: [useId(), answers], queryFn: () => post(true), gcTime: 0, staleTime: Infinity });
  const save = useMutation({
    mutationFn: () => post(false),
    async onSuccess(answer) {
      if ("refusal" in answer) return;
      const { added, lines } = answer.result;
      await refresh();
      toast.success(
        `${counted(added, "line")} added. ${lines.filter((line) => line.receipt_id).length} of ${lines.length} have an expense.`,
      );
      onDone();
      onClose();
    },
  });
  const answer = save.data && "refusal" in save.data ? save.data : preview.data;
  const refusal: (ErrorBody & Unsettled) | undefined = answer && "refusal" in answer ? answer.refusal : undefined;
  const result = answer && "result" in answer ? answer.result : undefined;
  const [owner, ...others] = new Set(result?.lines.map((line) => line.employee_id));
  const onAnswer = (more: typeof answers) =>
    Object.keys(more).length > 0 ? setAnswers({ ...answers, ...more }) : void preview.refetch();
  return (
    <Dialog size={refusal?.rows ? "large" : "medium"} title={`Import ${file.name}`} onClose={onClose}>
      {save.isPending ? (
        <Progress />
      ) : refusal?.code === "ambiguous_statement" ? (
        <Questions unsettled={refusal} onAnswer={onAnswer} />
      ) : refusal ? (
        <ImportRefusal refusal={refusal} />
      ) : result ? (
        <div className="space-y-4">
          <Preview result={result} />
          {owner && others.length === 0 && (
            <SelectField
              label="Cardholder"
              value={owner}
              onChange={({ target }) => onAnswer({ employee_id: target.value })}
            >
              <EmployeeOptions chosen={owner} />
            </SelectField>
          )}
          <Actions>
            <Button onClick={onClose}>Cancel</Button>
            <Button tone="primary" disabled={result.lines.length === 0} onClick={() => save.mutate()}>
              Import
            </Button>
          </Actions>
        </div>
      ) : (
        <Loading>Reading the statement…</Loading>
      )}
    </Dialog>
  );
}
