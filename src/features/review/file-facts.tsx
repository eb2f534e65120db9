import { useMetadata } from "@/components/document";
import { FactList } from "@/components/facts";
import { formatDay } from "@/domain/dates/calendar";
import { formatAmount } from "@/domain/money/money";
import type { Expense } from "@/domain/expenses/expense";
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

/** What the file itself says, to hold against the claim. */
export function FileFacts({ expense }: { expense: Expense }) {
  const locale = useLocale();
  const { width, height, created, producer, title } = useMetadata(expense.id) ?? {};
  const dimensions = width && expense.content_type !== "application/pdf" ? `, ${width} × ${height}` : "";
  return (
    <section className="space-y-2">
      <h3 className="text-xs font-medium text-muted">From the file</h3>
      <FactList
        facts={{
          Read: whatWasRead(expense, locale),
          Title: title,
          Created: created && `${formatDay(created.slice(0, 10))} ${created.slice(11, 16)}`,
          "Made with": producer,
          Size: sizeInWords(expense.file_size) + dimensions,
        }}
      />
    </section>
  );
}
