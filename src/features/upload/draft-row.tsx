import { clsx } from "clsx";
import { ChevronDown } from "lucide-react";
import { useViewer } from "@/client/viewer";
import { checkTexts, readAmount } from "@/components/claim-texts";
import { useFormContext } from "@/components/form-fields";
import { formatDay } from "@/domain/dates/calendar";
import { capitalized } from "@/domain/text/text";
import { Badge } from "@/ui/badge";
import { FlagBadge } from "@/ui/flags";
import { Money } from "@/ui/money";
import { Spinner } from "@/ui/notice";
import { Thumbnail } from "@/ui/thumbnail";
import { hasBadFile, isBeingRead, isRetryable, type Draft } from "./draft";
import { DraftForm, type FormProps } from "./draft-form";

function State({ draft, isOpen, detail }: { draft: Draft; isOpen: boolean; detail: string }) {
  const { expense, upload, failure, name } = draft;
  const viewer = useViewer();
  if (!expense && !failure)
    return <progress aria-label={`Uploading ${name}`} value={upload?.progress} className="block h-4 w-full max-w-48" />;
  const when = failure?.code === "unauthorized" ? "once you have signed in" : "when there is a connection";
  if (draft.isToBeRemoved && failure) return `Will be removed ${when}`;
  if (draft.isToBeSent && failure) return `Will be sent ${when}`;
  if (!expense) return "Not uploaded";
  const owner = expense.employee_id === viewer.employeeId ? "" : ` for ${expense.employee_name}`;
  const saved = `Saved as a draft${owner}${upload?.wasShrunk ? ", made smaller to fit" : ""}.`;
  return (
    <>
      {isBeingRead(draft) && <Spinner />}
      <span className="truncate">
        {isBeingRead(draft) ? `${saved} Reading…` : isOpen ? saved : `${detail}${owner && ` ·${owner}`}`}
      </span>
    </>
  );
}

/** A draft is collapsed to one line, unless it is incomplete, has failed, is flagged, or is one of only a few. */
export function DraftRow({ isOneOfFew, ...props }: FormProps & { isOneOfFew: boolean }) {
  const { draft, drafts } = props;
  const { expense, failure } = draft;
  const context = useFormContext();
  const texts = drafts.store.texts(draft);
  const isIncomplete =
    Boolean(expense) && !isBeingRead(draft) && Object.keys(checkTexts(texts, context).errors).length > 0;
  const isUnsure = expense?.reading.unsure.some((name) => expense.read_fields.includes(name) && !(name in draft.typed));
  const isOpen = draft.isOpen ?? (isOneOfFew || isIncomplete || Boolean(failure) || Boolean(expense?.flags.length));
  const amount = readAmount(texts.amount, texts.currency, context.locale);
  const detail = [
    texts.expense_date && formatDay(texts.expense_date),
    capitalized(texts.category),
    expense?.mail && "By mail",
  ]
    .filter(Boolean)
    .join(" · ");
  return (
    <li aria-label={draft.name} className={clsx(isOpen && "pb-3")}>
      <button
        type="button"
        aria-expanded={isOpen}
        onClick={() => drafts.store.setOpen(draft.key, !isOpen)}
        className={clsx(
          "flex w-full items-center gap-2.5 px-3 text-left -outline-offset-2 hover:bg-page",
          isOpen ? "h-13" : "h-10.5",
        )}
      >
        <Thumbnail expense={expense} localUrl={draft.upload?.pictureUrl} className="h-8 w-7" />
        <span className="min-w-0 grow">
          <span className="block truncate leading-4.5 font-medium">{texts.merchant || draft.name}</span>
          <span className="flex items-center gap-1.5 text-xs text-muted">
            <State draft={draft} isOpen={isOpen} detail={detail} />
          </span>
        </span>
        {!isOpen &&
          (isIncomplete || failure ? (
            <Badge tone={isRetryable(draft) ? "warn" : "bad"}>{isRetryable(draft) ? "Waiting" : "Not ready"}</Badge>
          ) : (
            expense && <FlagBadge flags={expense.flags} />
          ))}
        {!isOpen && isUnsure && !isIncomplete && !failure && !expense?.flags.length && <Badge tone="warn">Check</Badge>}
        {!isOpen && amount.ok && !hasBadFile(draft) && (
          <Money
            amount={texts.refund ? -amount.value : amount.value}
            currency={texts.currency}
            className="font-medium"
          />
        )}
        <ChevronDown className={clsx("size-4 shrink-0 text-muted", isOpen && "rotate-180")} />
      </button>
      {isOpen && <DraftForm {...props} />}
    </li>
  );
}
