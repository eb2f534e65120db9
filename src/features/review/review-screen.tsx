"use client";

import { clsx } from "clsx";
import { CircleCheck, SearchX } from "lucide-react";
import { useMetadata } from "@/client/document";
import { EditForm } from "@/client/edit-form";
import { Failure } from "@/client/failure";
import { ListEnd } from "@/client/list-end";
import { NO_FILTER, isNarrowed } from "@/client/url-filter";
import type { FirstPage } from "@/client/use-receipts";
import { isEditable } from "@/domain/status";
import { Button } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { Empty } from "@/ui/notice";
import { previewUrl } from "@/ui/thumbnail";
import { useShortcuts } from "@/ui/use-shortcuts";
import { Comparison } from "./comparison";
import { NoteDialog, ShortcutsDialog } from "./dialogs";
import { QueueBar } from "./queue-bar";
import { QueueFilters } from "./queue-filters";
import { QueueList } from "./queue-list";
import { ReceiptPane } from "./receipt-pane";
import { nameOf, useReview } from "./use-review";

type Review = ReturnType<typeof useReview>;

const COMMON_REASONS = [
  "The amount does not match the receipt.",
  "The receipt is not legible.",
  "This was claimed already.",
  "Please say what this was for.",
];

/** Holds an upcoming picture in memory, so that it shows at the key press. */
function FetchAhead({ id }: { id: string }) {
  useMetadata(id);
  return <img src={previewUrl(id)} alt="" hidden />;
}

function EmptyQueue({ review: { filter, changeFilter } }: { review: Review }) {
  if (isNarrowed(filter)) {
    return (
      <Empty
        icon={SearchX}
        title="No receipt matches"
        action={<Button onClick={() => changeFilter(NO_FILTER)}>Clear filters</Button>}
      />
    );
  }
  return filter.status === "pending_review" ? (
    <Empty icon={CircleCheck} title="Nothing to review">
      New receipts appear here as they are sent.
    </Empty>
  ) : (
    <Empty icon={SearchX} title="No receipts here yet" />
  );
}

function Question({ review: { asking, ask, decide, queue, saved } }: { review: Review }) {
  const close = () => ask(undefined);
  switch (asking?.for) {
    case "help":
      return <ShortcutsDialog onClose={close} />;
    case "edit":
      return (
        <Dialog title="Edit the receipt" description="Its owner sees the change in the history." onClose={close}>
          {queue.current && <EditForm receipt={queue.current} onDone={saved} onCancel={close} />}
        </Dialog>
      );
    case "comparison":
      return queue.current && <Comparison receipt={queue.current} otherId={asking.otherId} onClose={close} />;
    case "reason":
      return (
        <NoteDialog
          title={`Reject ${nameOf(asking.receipts)}`}
          description="The employee sees the reason, and can fix the receipt and send it again."
          confirm="Reject"
          suggestions={COMMON_REASONS}
          onConfirm={(notes) => void decide(asking.receipts, { status: "rejected", notes })}
          onClose={close}
        />
      );
    case "override":
      return (
        <NoteDialog
          title={`Approve a copy of ${nameOf(asking.receipts)}?`}
          description="A receipt with the very same file is already approved. Say why this one should be paid too."
          confirm="Approve anyway"
          onConfirm={(notes) => void decide(asking.receipts, { status: "approved", notes, override: true })}
          onClose={close}
        />
      );
  }
}

export function ReviewScreen({ first }: { first: FirstPage }) {
  const review = useReview(first);
  const { filter, queue, selection, targets, open, ask, approve, reject } = review;
  const { rows, list, current, index } = queue;

  const edit = () => current && isEditable(current.status) && ask({ for: "edit" });
  const compare = (otherId?: string) => otherId && ask({ for: "comparison", otherId });
  const help = () => ask({ for: "help" });
  const next = ({ shiftKey }: KeyboardEvent) => review.step(1, shiftKey);
  const previous = ({ shiftKey }: KeyboardEvent) => review.step(-1, shiftKey);
  useShortcuts({
    ...{ j: next, arrowdown: next, k: previous, arrowup: previous, e: edit, "?": help, escape: selection.clear },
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
            rows={rows}
            currentId={current?.id}
            selection={selection}
            showsStatus={filter.status === "all"}
            onOpen={queue.open}
          />
          {list.isSuccess && rows.length === 0 && !list.hasNextPage && <EmptyQueue review={review} />}
          <ListEnd list={list} />
        </div>
      </div>
      <div className={clsx("flex min-w-0 grow bg-sunken", !queue.isLinked && "max-lg:hidden")}>
        {current ? (
          <ReceiptPane
            receipt={current}
            hasChanged={current.version !== queue.seen?.version}
            mayDecide={review.mayDecide(current)}
            ticked={selection.receipts.length}
            onCompare={compare}
            on={{
              back: () => queue.open(),
              approve: () => approve(open),
              reject: () => reject(open),
              reopen: () => void review.decide(open, { status: "pending_review" }),
              edit,
              acknowledge: () => queue.acknowledge(current),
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
      {rows.slice(index + 1, index + 4).map(({ id }) => (
        <FetchAhead key={id} id={id} />
      ))}
      <Question review={review} />
    </div>
  );
}
