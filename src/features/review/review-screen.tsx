"use client";

import { clsx } from "clsx";
import { CircleCheck, SearchX } from "lucide-react";
import { NO_FILTER, isNarrowed } from "@/client/url-filter";
import type { FirstPage } from "@/client/use-expenses";
import { useViewer } from "@/client/viewer";
import { useMetadata } from "@/components/document";
import { Failure } from "@/components/failure";
import { ListEnd } from "@/components/list-end";
import { isEditable } from "@/domain/approvals/status";
import type { Expense } from "@/domain/expenses/expense";
import { can } from "@/domain/people/permissions";
import { Button } from "@/ui/button";
import { Empty } from "@/ui/notice";
import { previewUrl } from "@/ui/thumbnail";
import { useShortcuts } from "@/ui/use-shortcuts";
import { ExpensePane } from "./expense-pane";
import { ReviewDialog } from "./question";
import { QueueBar } from "./queue-bar";
import { QueueFilters } from "./queue-filters";
import { QueueList } from "./queue-list";
import { mayDecide } from "./turn";
import { useReview, type Review } from "./use-review";

/** Preloads an upcoming expense's previews, so that they appear as soon as the reviewer moves to it. */
function Preload({ expense: { id, files } }: { expense: Expense }) {
  useMetadata(id, files[0]?.id);
  return files.slice(0, 2).map((file) => <img key={file.id} src={previewUrl(id, file.id)} alt="" hidden />);
}

function EmptyQueue({ review: { filter, changeFilter } }: { review: Review }) {
  if (isNarrowed(filter)) {
    return (
      <Empty
        icon={SearchX}
        title="No expense matches"
        action={<Button onClick={() => changeFilter(NO_FILTER)}>Clear filters</Button>}
      />
    );
  }
  return filter.status === "pending_review" ? (
    <Empty icon={CircleCheck} title="Nothing to review">
      New expenses appear here as they are sent.
    </Empty>
  ) : (
    <Empty icon={SearchX} title="No expenses here yet" />
  );
}

export function ReviewScreen({ first }: { first: FirstPage }) {
  const review = useReview(first);
  const { filter, queue, selection, targets, decidable, ask, approve, reject } = review;
  const { rows, list, current, index } = queue;

  const viewer = useViewer();
  const edit = () => can(viewer, "decide:expenses") && current && isEditable(current.status) && ask({ for: "edit" });
  const compare = (otherId?: string) => otherId && ask({ for: "comparison", otherId });
  const help = () => ask({ for: "help" });
  const next = ({ shiftKey }: KeyboardEvent) => review.step(1, shiftKey);
  const previous = ({ shiftKey }: KeyboardEvent) => review.step(-1, shiftKey);
  useShortcuts({
    j: next,
    arrowdown: next,
    k: previous,
    arrowup: previous,
    e: edit,
    "?": help,
    escape: selection.clear,
    a: () => approve(targets),
    r: () => reject(targets),
    u: () => review.undo?.(),
    c: () => compare(current?.flags.find((flag) => flag.receipt_id)?.receipt_id),
    x: () => current && selection.toggle(current),
  });

  return (
    <div className="flex h-full">
      <h1 className="sr-only">Review</h1>
      <div
        className={clsx(
          "flex w-full shrink-0 flex-col bg-surface lg:w-84 lg:border-r xl:w-92",
          queue.isLinked && "max-lg:hidden",
        )}
      >
        <QueueFilters filter={filter} onChange={review.changeFilter} />
        <QueueBar
          rows={rows}
          hasMore={list.hasNextPage}
          selection={selection}
          onApprove={() => approve(targets)}
          onReject={() => reject(targets)}
          onUndo={review.undo}
          onHelp={help}
        />
        <div className="min-h-0 grow overflow-y-auto">
          <QueueList
            trips={queue.trips}
            hasMore={list.hasNextPage}
            currentId={current?.id}
            selection={selection}
            showsManager={filter.waiting_for === "manager"}
            showsStatus={filter.status === "all"}
            onOpen={queue.open}
          />
          {list.isSuccess && rows.length === 0 && !list.hasNextPage && <EmptyQueue review={review} />}
          <ListEnd list={list} />
        </div>
      </div>
      <div className={clsx("flex min-w-0 grow bg-sunken", !queue.isLinked && "max-lg:hidden")}>
        {current ? (
          <ExpensePane
            expense={current}
            hasChanged={current.version !== queue.seen?.version}
            mayDecide={mayDecide(viewer, current)}
            ticked={selection.expenses.length}
            onCompare={compare}
            onAnswer={(flag) => ask({ for: "answer", flag })}
            on={{
              back: () => queue.open(),
              approve: () => approve(decidable),
              reject: () => reject(decidable),
              reopen: () =>
                void review.decide(current.status === "draft" ? [current] : decidable, { status: "pending_review" }),
              edit,
              acknowledge: () => review.acknowledge(current),
            }}
          />
        ) : (
          queue.error && (
            <div className="m-auto grid gap-3 p-4">
              <Failure error={queue.error} />
              <Button onClick={() => queue.open()}>Back to the queue</Button>
            </div>
          )
        )}
      </div>
      {rows.slice(index + 1, index + 4).map((expense) => (
        <Preload key={expense.id} expense={expense} />
      ))}
      <ReviewDialog review={review} />
    </div>
  );
}
