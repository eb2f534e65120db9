import { clsx } from "clsx";
import { CalendarDays, Car, FileText, FileX, type LucideIcon } from "lucide-react";
import { useState } from "react";
import type { Expense } from "@/domain/expenses/expense";

export function previewUrl(id: string, fileId: string, { page = 1, size = "full" } = {}): string {
  return `/receipts/${id}/preview?file_id=${fileId}&page=${page}&size=${size}`;
}

const WITHOUT_FILE: Record<Expense["kind"], LucideIcon> = { receipt: FileX, mileage: Car, per_diem: CalendarDays };

interface Props {
  expense?: Expense;
  /** The object URL of a local file, used instead of the server's thumbnail. */
  localUrl?: string;
  className?: string;
}

export function Thumbnail({ expense, localUrl, className = "h-12 w-10" }: Props) {
  const [brokenUrl, setBrokenUrl] = useState<string>();
  const first = expense?.files[0];
  const url = localUrl ?? (first && previewUrl(expense.id, first.id, { size: "thumb" }));
  const Icon = expense && !first ? WITHOUT_FILE[expense.kind] : FileText;
  return (
    <span
      className={clsx("relative grid shrink-0 place-items-center overflow-hidden rounded-md border bg-page", className)}
    >
      <Icon className="size-5 text-muted" strokeWidth={1.5} />
      {url && url !== brokenUrl && (
        <img
          src={url}
          alt=""
          loading="lazy"
          onError={() => setBrokenUrl(url)}
          className="absolute inset-0 size-full object-cover object-top"
        />
      )}
      {expense && expense.files.length > 1 && (
        <span className="absolute right-0 bottom-0 rounded-tl bg-ink px-1 text-[10px]/4 font-medium text-surface">
          {expense.files.length}
          <span className="sr-only"> files</span>
        </span>
      )}
    </span>
  );
}
