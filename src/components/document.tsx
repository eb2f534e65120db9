import { useQuery } from "@tanstack/react-query";
import { clsx } from "clsx";
import { Download, RotateCw, ZoomIn, ZoomOut } from "lucide-react";
import { useState } from "react";
import type { Region } from "@/domain/reading/reading";
import type { Expense } from "@/domain/expenses/expense";
import { counted } from "@/domain/text/text";
import { Button, IconButton } from "@/ui/button";
import { DocumentPage } from "@/ui/document-page";
import { previewUrl } from "@/ui/thumbnail";
import { useShortcuts } from "@/ui/use-shortcuts";
import { useTRPC } from "@/client/trpc";

const ZOOMS = [1, 1.5, 2, 3, 4];
const PAGES_AT_ONCE = 10;

export function useMetadata(id: string) {
  return useQuery(useTRPC().receipts.metadata.queryOptions({ id }, { staleTime: Infinity })).data;
}

function TotalOutline({ region: { x, y, width, height } }: { region: Region }) {
  const share = (value: number) => `${value * 100}%`;
  return (
    <div
      role="img"
      aria-label="Where the total was read"
      title="Where the total was read"
      className="absolute rounded-xs bg-marker/15 outline-2 outline-offset-3 outline-marker"
      style={{ left: share(x), top: share(y), width: share(width), height: share(height) }}
    />
  );
}

/** The receipt itself, every page of it. Give it the expense's id as its key, so that each starts upright and whole. */
export function Document({
  expense,
  hasShortcuts = false,
  className,
}: {
  expense: Expense;
  hasShortcuts?: boolean;
  className?: string;
}) {
  const pages = useMetadata(expense.id)?.pages ?? 1;
  const total = expense.reading.total_region;
  const [shownPages, setShownPages] = useState(PAGES_AT_ONCE);
  const [step, setStep] = useState(0);
  const [quarterTurns, setQuarterTurns] = useState(0);
  const zoomIn = () => setStep(Math.min(step + 1, ZOOMS.length - 1));
  const zoomOut = () => setStep(Math.max(step - 1, 0));
  const rotate = () => setQuarterTurns((quarterTurns + 1) % 4);
  useShortcuts({ "+": zoomIn, "=": zoomIn, "-": zoomOut, t: rotate }, hasShortcuts);
  const key = (name: string) => (hasShortcuts ? name : undefined);

  return (
    <div className={clsx("flex min-w-0 flex-col bg-sunken", className)}>
      <div className="flex items-center gap-0.5 px-2 pt-1">
        <p className="grow truncate pl-2 text-xs text-muted">
          {pages > 1 && <b className="font-semibold text-ink">{counted(pages, "page")} · </b>}
          {expense.original_filename}
        </p>
        <IconButton icon={ZoomOut} label="Zoom out" shortcut={key("-")} onClick={zoomOut} />
        <IconButton icon={ZoomIn} label="Zoom in" shortcut={key("+")} onClick={zoomIn} />
        <IconButton icon={RotateCw} label="Rotate" shortcut={key("T")} onClick={rotate} />
        <a
          href={`/receipts/${expense.id}/file?download=1`}
          download
          aria-label="Download the original"
          title="Download the original"
          className="grid size-9 shrink-0 place-items-center rounded-lg text-muted hover:bg-line/60 hover:text-ink"
        >
          <Download className="size-4" />
        </a>
      </div>
      <div
        role="group"
        aria-label="The receipt's picture"
        tabIndex={0}
        // With the focus here, arrow keys scroll the picture and do not change the expense.
        onKeyDown={(event) => event.key.startsWith("Arrow") && event.nativeEvent.stopPropagation()}
        onDoubleClick={() => setStep(step === 0 ? 2 : 0)}
        className="flex min-h-0 grow flex-col gap-4 overflow-auto px-4 pt-1 pb-4 -outline-offset-2 [container-type:size]"
      >
        {Array.from({ length: Math.min(pages, shownPages) }, (_, index) => (
          <DocumentPage
            key={index}
            url={previewUrl(expense.id, { page: index + 1 })}
            alt={`Page ${index + 1} of the receipt`}
            zoom={ZOOMS[step] ?? 1}
            quarterTurns={quarterTurns}
          >
            {total?.page === index + 1 && <TotalOutline region={total} />}
          </DocumentPage>
        ))}
        {pages > shownPages && (
          <Button onClick={() => setShownPages(shownPages + PAGES_AT_ONCE)}>Show more pages</Button>
        )}
      </div>
    </div>
  );
}
