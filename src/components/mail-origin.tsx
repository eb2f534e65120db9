import { Mail } from "lucide-react";
import type { Expense } from "@/domain/expenses/expense";

export function MailOrigin({ expense: { id, mail } }: { expense: Expense }) {
  if (!mail) return null;
  return (
    <p className="flex gap-2 text-xs text-muted">
      <Mail className="size-4 shrink-0" />
      <span className="wrap-anywhere">
        This came by mail from {mail.from || "an unnamed sender"}
        {mail.subject && `: “${mail.subject}”`}.{" "}
        <a href={`/receipts/${id}/mail`} download className="link">
          Download the mail
        </a>
      </span>
    </p>
  );
}
