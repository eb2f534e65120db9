import { clsx } from "clsx";
import { Combine, Trash2 } from "lucide-react";
import { AddFileButton } from "@/components/add-file-button";
import { ClaimFields } from "@/components/claim-fields";
import { Document } from "@/components/document";
import { RefusalNotice } from "@/components/failure";
import { MailOrigin } from "@/components/mail-origin";
import { MAX_FILES } from "@/domain/expenses/limits";
import { counted } from "@/domain/text/text";
import { Button, IconButton } from "@/ui/button";
import { FlagList } from "@/ui/flags";
import { Form } from "@/ui/form";
import { hasBadFile, type Draft } from "./draft";
import { removeFile, removeDraft, saveTyped } from "./draft-edits";
import type { Drafts } from "./drafts";

export interface FormProps {
  draft: Draft;
  drafts: Drafts;
  onSend: () => void;
  /** Given only when there is another draft that this one can be joined with. */
  onJoin?: () => void;
}

/** Keeps the receipt large enough to read, above the fields on a phone and beside them on a desktop. */
const FRAME = "h-[38dvh] min-h-56 rounded-lg md:h-auto md:min-h-96";

function Picture({ draft: { key, expense, upload }, drafts }: Pick<FormProps, "draft" | "drafts">) {
  if (expense) {
    const className = expense.files.length > 0 ? FRAME : "rounded-lg";
    return (
      <Document
        expense={expense}
        fillsWidth
        onRemove={(fileId) => removeFile(drafts.store, key, fileId)}
        className={className}
      />
    );
  }
  return (
    <div className={clsx("relative overflow-hidden bg-sunken", FRAME)}>
      {upload?.pictureUrl && (
        <img src={upload.pictureUrl} alt="The receipt" className="absolute inset-0 size-full object-contain" />
      )}
    </div>
  );
}

export function DraftForm({ draft, drafts, onSend, onJoin }: FormProps) {
  const { key, expense, failure, name } = draft;
  const remove = (
    <IconButton
      icon={Trash2}
      label={`Remove ${name}`}
      className="ml-auto"
      onClick={() => removeDraft(drafts.store, key)}
    />
  );
  if (failure && hasBadFile(draft)) {
    return (
      <div className="flex items-center gap-2 px-3">
        <RefusalNotice refusal={failure} className="grow" />
        {remove}
      </div>
    );
  }
  const pages = drafts.store.pagesOf(key).filter((page) => !hasBadFile(page)).length;
  const takesPage = (expense?.kind ?? "receipt") === "receipt" && (expense?.files.length ?? 1) + pages < MAX_FILES;
  return (
    <div
      className="grid gap-3 px-3 md:grid-cols-[minmax(0,5fr)_minmax(0,6fr)] md:gap-4"
      onFocus={() => draft.isOpen ?? drafts.store.setOpen(key, true)}
    >
      <Picture draft={draft} drafts={drafts} />
      <div className="min-w-0 space-y-3">
        {pages > 0 && <p className="text-muted">{counted(pages, "more page")} will be added.</p>}
        {failure && (
          <RefusalNotice refusal={failure} onRetry={expense ? undefined : () => drafts.uploads.upload(key)} />
        )}
        {expense && <MailOrigin expense={expense} />}
        {expense && <FlagList flags={expense.flags} />}
        <div onBlur={() => saveTyped(drafts.store, key)}>
          <Form onSubmit={onSend}>
            <button type="submit" hidden disabled={draft.isSending} />
            <ClaimFields
              texts={drafts.store.texts(draft)}
              errors={draft.errors}
              readFields={expense?.read_fields.filter((field) => !(field in draft.typed))}
              unsure={expense?.reading.unsure}
              isLost={expense?.kind === "receipt" && expense.files.length === 0}
              onChange={(change) => drafts.store.type(key, change)}
            />
          </Form>
        </div>
        <div className="-mx-1 flex items-center">
          {takesPage && (
            <AddFileButton
              label={expense?.files.length === 0 ? "Add the receipt" : "Add a page"}
              onPick={(file) => drafts.uploads.add([file], "", expense?.id ?? key)}
            />
          )}
          {onJoin && (
            <Button tone="quiet" icon={Combine} className="px-2!" onClick={onJoin}>
              Join with…
            </Button>
          )}
          {remove}
        </div>
      </div>
    </div>
  );
}
