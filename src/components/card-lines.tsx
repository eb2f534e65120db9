import { useInfiniteQuery, useMutation, useQueryClient } from "@tanstack/react-query";
import { Camera } from "lucide-react";
import { useState } from "react";
import { callRest } from "@/client/rest";
import { shrinkToLimit } from "@/client/shrink";
import { client, useTRPC } from "@/client/trpc";
import { useViewer } from "@/client/viewer";
import type { CardLine, LineChange, LineQuery, ListedLine } from "@/domain/cards/card-line";
import { formatDay } from "@/domain/dates/calendar";
import type { Expense } from "@/domain/expenses/expense";
import { can } from "@/domain/people/permissions";
import { Badge } from "@/ui/badge";
import { Button } from "@/ui/button";
import { Money } from "@/ui/money";
import type { Tone } from "@/ui/notice";
import { acceptOf } from "./add-file-button";
import { Failure, RefusalNotice } from "./failure";
import { FileButton } from "./file-button";
import { ListEnd } from "./list-end";

const STATES: Record<CardLine["state"], [Tone, string]> = {
  missing: ["warn", "Receipt missing"],
  unsent: ["warn", "Not sent"],
  claimed: ["bad", "Also claimed"],
  differs: ["warn", "Does not add up"],
  matched: ["good", "Matched"],
  set_aside: ["neutral", "Set aside"],
};

export function useCardLines(query: Omit<LineQuery, "limit">, limit = 50) {
  const options = {
    getNextPageParam: (last: { nextCursor: string | null }) => last.nextCursor,
    refetchInterval: 10_000,
  };
  const list = useInfiniteQuery(useTRPC().cards.lines.infiniteQueryOptions({ ...query, limit }, options));
  return { ...list, lines: list.data?.pages.flatMap(({ items }) => items) ?? [] };
}

/** Invalidates expense queries as well as card queries, because changing a card line can change its expense. */
export function useRefreshCards() {
  const trpc = useTRPC();
  const queries = useQueryClient();
  return () => Promise.all([trpc.cards, trpc.receipts].map((part) => queries.invalidateQueries(part.pathFilter())));
}

function useAddReceipt(line: ListedLine, onAdded: (id: string) => void) {
  const { maxUploadBytes } = useViewer();
  return useMutation({
    async mutationFn(picked: File) {
      const file = await shrinkToLimit(picked, maxUploadBytes);
      if (!(file instanceof File)) return file;
      const body = new FormData();
      body.set("draft", "true");
      body.set("file", file);
      const made = await callRest("/receipts", (answer) => answer.json() as Promise<Expense>, { method: "POST", body });
      if ("refusal" in made) return made.refusal;
      await client.cards.changeLine.mutate({ id: line.id, receipt_id: made.result.id });
      onAdded(made.result.id);
      return null;
    },
    onSettled: useRefreshCards(),
  });
}

function Row({ line, onOpen }: { line: ListedLine; onOpen: (receiptId: string) => void }) {
  const viewer = useViewer();
  const isFinance = can(viewer, "manage:cards");
  const isOwn = line.employee_id === viewer.employeeId;
  const [isConfirming, setConfirming] = useState(false);
  const save = useMutation(useTRPC().cards.changeLine.mutationOptions({ onSettled: useRefreshCards() }));
  const add = useAddReceipt(line, onOpen);
  const isBusy = save.isPending || add.isPending;
  const action = (label: string, change: LineChange, tone: "quiet" | "plain" = "quiet") => (
    <Button tone={tone} className="px-2!" disabled={isBusy} onClick={() => save.mutate({ id: line.id, ...change })}>
      {label}
    </Button>
  );
  const { receipt_ids: receiptIds, state, gap_cents: gap } = line;
  const lacksReceipt = state === "missing" || (state === "differs" && gap * line.amount_cents > 0);
  const [tone, word] = state === "missing" && line.amount_cents <= 0 ? (["neutral", "Credit"] as const) : STATES[state];
  return (
    <li className="space-y-1 px-3 py-2.5 sm:px-4">
      <div className="flex justify-between gap-3">
        <span className="min-w-0 font-medium wrap-anywhere">{line.description || "No description"}</span>
        <Money amount={line.amount_cents} currency={line.currency} className="font-medium" />
      </div>
      <div className="flex flex-wrap items-center justify-between gap-x-3 gap-y-1">
        <span className="flex flex-wrap items-center gap-2 text-xs text-muted">
          {[formatDay(line.date), !isOwn && line.employee_name, line.set_aside].filter(Boolean).join(" · ")}
          <Badge tone={tone}>{word}</Badge>
          {gap !== 0 && (
            <span>
              <Money amount={Math.abs(gap)} currency={line.currency} />{" "}
              {gap * line.amount_cents > 0 ? "is left" : "too much"}
            </span>
          )}
        </span>
        <span className="ml-auto flex flex-wrap justify-end gap-1">
          {lacksReceipt && line.employee_id && line.amount_cents > 0 && !isConfirming && (
            <Button tone="quiet" className="px-2!" onClick={() => setConfirming(true)}>
              Personal
            </Button>
          )}
          {(state === "missing" || state === "differs") && isFinance && action("Set aside", { set_aside: "other" })}
          {lacksReceipt && isOwn && (
            <FileButton
              inputLabel="Receipt for this line"
              accept={acceptOf(viewer.fileTypes)}
              icon={Camera}
              disabled={isBusy}
              onPick={add.mutate}
            >
              {add.isPending ? "Adding…" : "Add receipt"}
            </FileButton>
          )}
          {state === "set_aside" && isFinance && action("Put back", { set_aside: null })}
          {receiptIds.length > 0 && isFinance && action("Undo match", { receipt_id: null })}
          {(isOwn || state !== "unsent") &&
            receiptIds.map((id, place) => (
              <Button key={id} onClick={() => onOpen(id)}>
                {state === "unsent" ? "Check and send" : "Open"}
                {receiptIds.length > 1 && ` ${place + 1}`}
              </Button>
            ))}
        </span>
      </div>
      {isConfirming && lacksReceipt && (
        <div className="flex flex-wrap items-center justify-end gap-2 rounded-lg bg-page px-3 py-2">
          <span className="grow">
            Once it is approved, {state === "differs" ? "the rest" : "this"} is taken off {isOwn ? "your" : "their"}{" "}
            next repayment.
          </span>
          <Button tone="quiet" onClick={() => setConfirming(false)}>
            Cancel
          </Button>
          {action("Yes, it was personal", { personal: true }, "plain")}
        </div>
      )}
      {line.suggestions.map((one) => (
        <div key={one.receipt_id} className="flex items-center justify-between gap-3 rounded-lg bg-page py-1 pr-1 pl-3">
          <span className="min-w-0 wrap-anywhere">
            <span className="text-muted">Is it </span>
            {one.merchant}, {formatDay(one.expense_date)}, <Money amount={one.amount_cents} currency={one.currency} />?
          </span>
          {action("Match", { receipt_id: one.receipt_id }, "plain")}
        </div>
      ))}
      <Failure error={save.error ?? add.error} />
      {add.data && <RefusalNotice refusal={add.data} />}
    </li>
  );
}

export function CardLines({
  list,
  onOpen,
}: {
  list: ReturnType<typeof useCardLines>;
  onOpen: (receiptId: string) => void;
}) {
  return (
    <>
      <ul aria-label="Card lines" className="divide-y">
        {list.lines.map((line) => (
          <Row key={line.id} line={line} onOpen={onOpen} />
        ))}
      </ul>
      <ListEnd list={list} />
    </>
  );
}
