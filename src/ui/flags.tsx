import { TriangleAlert } from "lucide-react";
import type { Flag, FlagKind } from "@/domain/expenses/expense";
import { Badge } from "./badge";
import { Key } from "./button";

// Ordered by severity, highest first.
const WORDS: Record<FlagKind, string> = {
  duplicate_file: "Duplicate",
  company_card: "Card paid",
  duplicate_image: "Duplicate?",
  not_a_receipt: "Not a receipt",
  refund: "Refund?",
  amount_mismatch: "Amount",
  currency_mismatch: "Currency",
  duplicate_claim: "Duplicate?",
  raised: "Raised",
  no_receipt: "No receipt",
  charged: "Charge",
  per_diem: "Per diem",
  policy: "Policy",
  tax_mismatch: "Tax",
  date_mismatch: "Date",
  future_date: "Date",
  unreadable: "Unreadable",
};
const KINDS = Object.keys(WORDS);

/** Sorts flags by severity. Of several that point to the same other expense, keeps only the most severe. */
function distinctFlags(flags: Flag[]): Flag[] {
  const sorted = flags.toSorted((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
  return sorted.filter(
    (flag) => !flag.receipt_id || sorted.find((other) => other.receipt_id === flag.receipt_id) === flag,
  );
}

export function FlagBadge({ flags }: { flags: Flag[] }) {
  const [first, ...more] = distinctFlags(flags);
  if (!first) return null;
  return (
    <Badge tone="warn">
      <TriangleAlert className="size-3" />
      <span className="sr-only">Flagged: </span>
      {WORDS[first.kind]}
      {more.length > 0 && ` +${more.length}`}
    </Badge>
  );
}

interface ListProps {
  flags: Flag[];
  onCompare?: (otherId: string) => void;
  onAnswer?: (flag: Flag) => void;
}

export function FlagList({ flags, onCompare, onAnswer }: ListProps) {
  if (flags.length === 0) return null;
  const firstDuplicateId = flags.find((flag) => flag.receipt_id)?.receipt_id;
  return (
    <ul aria-label="Flags" className="space-y-2 rounded-lg bg-warn-soft px-3 py-2 text-warn">
      {distinctFlags(flags).map((flag) => {
        const { id, message, receipt_id: otherId, taken_back: isTakenBack } = flag;
        return (
          <li key={id} className="flex gap-2">
            <TriangleAlert className="mt-0.5 size-4 shrink-0" />
            <p className="wrap-anywhere">
              {message} {isTakenBack && "It was sent, and then taken back."}
              {otherId &&
                (onCompare ? (
                  <button
                    type="button"
                    onClick={() => onCompare(otherId)}
                    className="inline-flex items-center gap-1.5 font-medium"
                  >
                    <span className="underline">Compare</span>
                    {otherId === firstDuplicateId && <Key>C</Key>}
                  </button>
                ) : (
                  <a href={`/my?id=${otherId}`} target="_blank" className="font-medium underline">
                    See it
                  </a>
                ))}{" "}
              {onAnswer && (
                <button
                  type="button"
                  onClick={() => onAnswer(flag)}
                  className="font-medium whitespace-nowrap underline"
                >
                  It is in order
                </button>
              )}
            </p>
          </li>
        );
      })}
    </ul>
  );
}
