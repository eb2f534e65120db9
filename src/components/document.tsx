import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { Download, FileX, RotateCw, Trash2, ZoomIn, ZoomOut } from "lucide-react";
import { Fragment, useState } from "react";
import type { Expense, ExpenseFile } from "@/domain/expenses/expense";
import { counted } from "@/domain/text/text";
import { Button, IconButton } from "@/ui/button";
import { DocumentPage } from "@/ui/document-page";
import { Empty } from "@/ui/notice";
import { previewUrl } from "@/ui/thumbnail";
import { useShortcuts } from "@/ui/use-shortcuts";
import { useTRPC } from "@/client/trpc";
import { Workings } from "./sums";

const ZOOMS = [1, 1.5, 2, 3, 4];
const PAGES_AT_ONCE = 10;

export function useMetadata(id: string, fileId?: string) {
  return useQuery(
    useTRPC().receipts.metadata.queryOptions(
      { id, file_id: fileId },
      { staleTime: Infinity, enabled: fileId !== undefined },
    ),
  ).data;
}

const READ_VALUES = { amount: "total", merchant: "merchant", expense_date: "date", tax: "tax" };

/** Outlines where a field was read. The total is highlighted, because reviewers look for it first. */
function Outline({ field, x, y, width, height }: Expense["reading"]["regions"][number]) {
  const share = (value: number) => `${value * 100}%`;
  const label = `Where the ${READ_VALUES[field]} was read`;
  return (
    <div
      {...(field === "amount" ? { role: "img", "aria-label": label } : { "aria-hidden": true })}
      title={label}
      className={clsx(
        "absolute rounded-xs outline-marker",
        field === "amount" ? "bg-marker/15 outline-2 outline-offset-3" : "outline-1 outline-offset-1 outline-dashed",
      )}
      style={{ left: share(x), top: share(y), width: share(width), height: share(height) }}
    />
  );
}

interface View {
  zoom: number;
  quarterTurns: number;
  fillsWidth?: boolean;
}

function FilePages({ expense, file, ...view }: View & { expense: Expense; file: ExpenseFile }) {
  const pages = useMetadata(expense.id, file.id)?.pages ?? 1;
  const [shownPages, setShownPages] = useState(PAGES_AT_ONCE);
  const regions = expense.reading.regions.filter(
    ({ file_id, field }) => file_id === file.id && (field !== "tax" || expense.tax_cents !== null),
  );
  return (
    <>
      {Array.from({ length: Math.min(pages, shownPages) }, (_, index) => (
        <DocumentPage
          key={index}
          url={previewUrl(expense.id, file.id, { page: index + 1 })}
          alt={`Page ${index + 1} of ${expense.files.length > 1 ? file.original_filename : "the receipt"}`}
          {...view}
        >
          {regions.map((region) => region.page === index + 1 && <Outline key={region.field} {...region} />)}
        </DocumentPage>
      ))}
      {pages > shownPages && <Button onClick={() => setShownPages(shownPages + PAGES_AT_ONCE)}>Show more pages</Button>}
    </>
  );
}

const DownloadLink = ({ expense, file, label }: { expense: Expense; file: ExpenseFile; label: string }) => (
  <a
    href={`/receipts/${expense.id}/files/${file.id}?download=1`}
    download
    aria-label={label}
    title={label}
    className="grid size-9 shrink-0 place-items-center rounded-lg text-muted hover:bg-line/60 hover:text-ink"
  >
    <Download className="size-4" />
  </a>
);

/** Shown instead of a file: the calculation for mileage or a per diem, or the reason that the receipt is missing. */
function WithoutFile({ expense, className }: { expense: Expense; className?: string }) {
  return (
    <div
      role="group"
      aria-label="Instead of a receipt"
      tabIndex={0}
      className={clsx("flex min-w-0 overflow-y-auto bg-sunken p-4 -outline-offset-2 max-lg:h-auto!", className)}
    >
      {expense.kind === "receipt" ? (
        <Empty icon={FileX} title="No receipt">
          {expense.description}
        </Empty>
      ) : (
        <div className="card m-auto w-full max-w-md p-4">
          <Workings expense={expense} />
        </div>
      )}
    </div>
  );
}

interface Props {
  expense: Expense;
  hasShortcuts?: boolean;
  fillsWidth?: boolean;
  /** If given, each file gets a delete button when there is more than one. */
  onRemove?: (fileId: string) => void;
  className?: string;
}

/** Shows every page of every file. Use the expense's id as the React key, to reset zoom and rotation. */
export function Document({ expense, hasShortcuts = false, fillsWidth, onRemove, className }: Props) {
  const { files } = expense;
  const [first] = files;
  const pages = useMetadata(expense.id, first?.id)?.pages ?? 1;
  const [step, setStep] = useState(0);
  const [quarterTurns, setQuarterTurns] = useState(0);
  const zoomIn = () => setStep(Math.min(step + 1, ZOOMS.length - 1));
  const zoomOut = () => setStep(Math.max(step - 1, 0));
  const rotate = () => setQuarterTurns((quarterTurns + 1) % 4);
  useShortcuts({ "+": zoomIn, "=": zoomIn, "-": zoomOut, t: rotate }, hasShortcuts);
  const key = (name: string) => (hasShortcuts ? name : undefined);
  if (!first) return <WithoutFile expense={expense} className={className} />;

  const isAlone = files.length === 1;
  const count = isAlone ? pages > 1 && `${counted(pages, "page")} · ` : counted(files.length, "file");
  return (
    <div className={clsx("flex min-w-0 flex-col bg-sunken", className)}>
      <div className="flex items-center gap-0.5 px-2 pt-1">
        <p className="grow truncate pl-2 text-xs text-muted">
          <b className="font-semibold text-ink">{count}</b>
          {isAlone && first.original_filename}
        </p>
        <IconButton icon={ZoomOut} label="Zoom out" shortcut={key("-")} onClick={zoomOut} />
        <IconButton icon={ZoomIn} label="Zoom in" shortcut={key("+")} onClick={zoomIn} />
        <IconButton icon={RotateCw} label="Rotate" shortcut={key("T")} onClick={rotate} />
        {isAlone && <DownloadLink expense={expense} file={first} label="Download the original" />}
      </div>
      <div
        role="group"
        aria-label="The receipt's picture"
        tabIndex={0}
        // While this has focus, arrow keys scroll the picture instead of moving to another expense.
        onKeyDown={(event) => event.key.startsWith("Arrow") && event.nativeEvent.stopPropagation()}
        onDoubleClick={() => setStep(step === 0 ? 2 : 0)}
        className={clsx(
          "flex min-h-0 grow flex-col overflow-auto pt-1 -outline-offset-2 [container-type:size]",
          fillsWidth ? "gap-2 px-2 pb-2" : "gap-4 px-4 pb-4",
        )}
      >
        {files.map((file, place) => (
          <Fragment key={file.id}>
            {!isAlone && (
              <div className="-mb-2 flex shrink-0 items-center text-xs text-muted">
                <p className="grow truncate">
                  File {place + 1} of {files.length} · {file.original_filename}
                </p>
                <DownloadLink expense={expense} file={file} label={`Download ${file.original_filename}`} />
                {onRemove && (
                  <IconButton
                    icon={Trash2}
                    label={`Delete the file ${file.original_filename}`}
                    onClick={() => onRemove(file.id)}
                  />
                )}
              </div>
            )}
            {/* With several files, each is a little smaller than the frame, so that the next one is partly visible. */}
            <FilePages
              {...{ expense, file, quarterTurns, fillsWidth }}
              zoom={(ZOOMS[step] ?? 1) * (isAlone || fillsWidth ? 1 : 0.8)}
            />
          </Fragment>
        ))}
      </div>
    </div>
  );
}
