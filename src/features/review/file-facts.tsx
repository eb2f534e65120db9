import { useMetadata } from "@/components/document";
import { FactList } from "@/components/facts";
import { formatDay } from "@/domain/dates/calendar";
import { formatAmount } from "@/domain/money/money";
import type { Expense, ExpenseFile } from "@/domain/expenses/expense";
import { sizeInWords } from "@/domain/text/text";
import { useLocale } from "@/ui/locale";

function whatWasRead({ reading, currency }: Expense, locale: string): string {
  if (reading.status === "pending") return "Not yet";
  const amount = reading.amount_cents && formatAmount(reading.amount_cents, reading.currency ?? currency, locale);
  const total = [amount, reading.currency].filter(Boolean).join(" ");
  return (
    [reading.merchant, reading.expense_date && formatDay(reading.expense_date), total].filter(Boolean).join("\n") ||
    "Nothing"
  );
}

function FileDetails({ id, file, read }: { id: string; file: ExpenseFile; read?: string }) {
  const { width, height, created, producer, title } = useMetadata(id, file.id) ?? {};
  const dimensions = width && file.content_type.startsWith("image/") ? `, ${width} × ${height}` : "";
  return (
    <FactList
      facts={{
        ...(read ? { Read: read } : { File: file.original_filename }),
        Title: title,
        Created: created && `${formatDay(created.slice(0, 10))} ${created.slice(11, 16)}`,
        "Made with": producer,
        Size: sizeInWords(file.file_size) + dimensions,
      }}
    />
  );
}

/** Shows the values read from the files, and their metadata, so that the reviewer can compare them with the claim. */
export function FileFacts({ expense }: { expense: Expense }) {
  const read = whatWasRead(expense, useLocale());
  const { id, files } = expense;
  if (files.length === 0) return null;
  const isAlone = files.length === 1;
  return (
    <section className="space-y-2">
      <h3 className="text-xs font-medium text-muted">{isAlone ? "From the file" : "From the files"}</h3>
      {!isAlone && <FactList facts={{ Read: read }} />}
      {files.map((file) => (
        <div key={file.id} className={isAlone ? "" : "border-t pt-2"}>
          <FileDetails id={id} file={file} read={isAlone ? read : undefined} />
        </div>
      ))}
    </section>
  );
}
