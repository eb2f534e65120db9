import { EditForm } from "@/components/edit-form";
import { Dialog } from "@/ui/dialog";
import { AnswerDialog } from "./answer-dialog";
import { Comparison } from "./comparison";
import { NoteDialog, ShortcutsDialog } from "./dialogs";
import { nameOf, type Review } from "./use-review";

const COMMON_REASONS = [
  "The amount does not match the receipt.",
  "The receipt is not legible.",
  "This was claimed already.",
  "Please say what this was for.",
];

/** Renders the review screen's open dialog, if any. */
export function ReviewDialog({ review: { asking, ask, decide, queue, saved } }: { review: Review }) {
  const close = () => ask(undefined);
  switch (asking?.for) {
    case "help":
      return <ShortcutsDialog onClose={close} />;
    case "edit":
      return (
        <Dialog title="Edit the expense" description="Its owner sees the change in the history." onClose={close}>
          {queue.current && <EditForm expense={queue.current} onDone={saved} onCancel={close} />}
        </Dialog>
      );
    case "comparison":
      return queue.current && <Comparison expense={queue.current} otherId={asking.otherId} onClose={close} />;
    case "answer":
      return queue.current && <AnswerDialog expense={queue.current} flag={asking.flag} onClose={close} />;
    case "reason":
      return (
        <NoteDialog
          title={`Reject ${nameOf(asking.expenses)}`}
          description="The employee sees the reason, and can fix the expense and send it again."
          confirm="Reject"
          suggestions={COMMON_REASONS}
          onConfirm={(notes) => void decide(asking.expenses, { status: "rejected", notes })}
          onClose={close}
        />
      );
    case "ahead":
      return (
        <NoteDialog
          title={`Approve ${nameOf(asking.expenses)} ahead of the manager?`}
          description="The manager has not approved yet. The history keeps your reason."
          confirm="Approve anyway"
          onConfirm={(notes) => void decide(asking.expenses, { status: "approved", notes, override: true })}
          onClose={close}
        />
      );
    case "override":
      return (
        <NoteDialog
          title={`Approve a copy of ${nameOf(asking.expenses)}?`}
          description="An expense with the very same file is already approved. Say why this one should be paid too."
          confirm="Approve anyway"
          onConfirm={(notes) => void decide(asking.expenses, { status: "approved", notes, override: true })}
          onClose={close}
        />
      );
  }
}
