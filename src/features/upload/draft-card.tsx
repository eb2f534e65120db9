import { Trash2 } from "lucide-react";
import { useState } from "react";
import { ClaimFields } from "@/components/claim-fields";
import { Document } from "@/components/document";
import { RefusalNotice } from "@/components/failure";
import { useViewer } from "@/client/viewer";
import { IconButton } from "@/ui/button";
import { Dialog } from "@/ui/dialog";
import { FlagList } from "@/ui/flags";
import { Form } from "@/ui/form";
import { Spinner } from "@/ui/notice";
import { Thumbnail, thumbnailUrl } from "@/ui/thumbnail";
import { hasBadFile, type Draft } from "./draft";
import type { Drafts } from "./drafts";

function Progress({ draft: { expense, upload, failure, filename } }: { draft: Draft }) {
  const viewer = useViewer();
  if (!expense && !failure) {
    return (
      <progress aria-label={`Uploading ${filename}`} value={upload?.progress} className="block h-4 w-full max-w-48" />
    );
  }
  if (!expense) return <p className="text-xs text-muted">Not uploaded</p>;
  const owner = expense.employee_id === viewer.employeeId ? "" : ` for ${expense.employee_name}`;
  const isReading = expense.reading.status === "pending";
  return (
    <p role="status" className="flex items-center gap-1.5 text-xs text-muted">
      {isReading && <Spinner />}
      Saved as a draft{owner}
      {upload?.wasShrunk && ", made smaller to fit"}.{isReading && " Reading…"}
    </p>
  );
}

export function DraftCard({ draft, drafts, onSend }: { draft: Draft; drafts: Drafts; onSend: () => void }) {
  const { key, expense, failure, filename } = draft;
  const [isEnlarged, setEnlarged] = useState(false);
  const isRefused = hasBadFile(draft);
  return (
    <li
      aria-label={filename}
      className="card grid grid-cols-[auto_1fr] items-start gap-x-3 gap-y-2 p-3 sm:gap-x-4 sm:p-4"
    >
      <button
        type="button"
        aria-label={`Enlarge ${filename}`}
        disabled={!expense}
        onClick={() => setEnlarged(true)}
        className="rounded-md sm:row-span-2"
      >
        <Thumbnail
          url={draft.upload?.pictureUrl ?? (expense && thumbnailUrl(expense.id))}
          className={isRefused ? "h-14 w-12" : "h-14 w-12 sm:h-56 sm:w-36"}
        />
      </button>
      <div className="flex min-w-0 items-center gap-2 self-center">
        <div className="min-w-0 grow">
          <p className="truncate font-medium">{filename}</p>
          <Progress draft={draft} />
        </div>
        {!expense?.submitted_at && (
          <IconButton icon={Trash2} label={`Remove ${filename}`} onClick={() => drafts.remove(key)} />
        )}
      </div>
      <div className="min-w-0 space-y-3 max-sm:col-span-2">
        {failure && (
          <RefusalNotice refusal={failure} onRetry={expense || isRefused ? undefined : () => drafts.upload(key)} />
        )}
        {expense && <FlagList flags={expense.flags} />}
        {!isRefused && (
          <Form onSubmit={onSend}>
            <button type="submit" hidden disabled={draft.isSending} />
            <ClaimFields
              texts={drafts.texts(draft)}
              errors={draft.errors}
              readFields={expense?.read_fields.filter((name) => !(name in draft.typed)) ?? []}
              onChange={(name, text) => drafts.type(key, name, text)}
              onLeave={() => drafts.save(key)}
            />
          </Form>
        )}
      </div>
      {isEnlarged && expense && (
        <Dialog size="large" title={filename} onClose={() => setEnlarged(false)}>
          <Document expense={expense} className="h-[72dvh] rounded-lg" />
        </Dialog>
      )}
    </li>
  );
}
