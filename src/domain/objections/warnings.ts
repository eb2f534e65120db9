// Which of an approved expense's flags a pay run warns of.
import type { WarningDetail } from "../pay-runs/warnings";
import { isOpen, ruleOf } from "./objection";

export interface StoredFlag {
  kind: string;
  code: string;
  detail: string;
  review: string | null;
  otherSeq: number | null;
  otherStatus: string | null;
}

interface Approved {
  isAutomatic: boolean;
  isSplit: boolean | number;
}

/** The run checks the limits itself, as they are now and at its own rate. */
function standingWarning(
  { code, kind, detail, otherStatus }: StoredFlag,
  { isSplit }: Approved,
): WarningDetail | undefined {
  const { warning } = ruleOf({ code, kind });
  if (warning === "possible_duplicate") return otherStatus === "approved" ? { kind: warning } : undefined;
  if (warning === "personal_refund") return { kind: warning, detail };
  // The card's amount matters to what is paid where part of the expense is personal.
  if (warning === "company_card" || (code === "card_differs" && isSplit)) return { kind: "company_card", detail };
}

/** The expenses that may be the same purchase, also those that were rejected as its copy. */
export const copiesIn = (flags: StoredFlag[] = []) =>
  flags.flatMap(({ kind, review, otherSeq }) =>
    kind.startsWith("duplicate") && review !== "answered" ? (otherSeq ?? []) : [],
  );

/** `flags` are those that finance can see. */
export function warningsOfFlags(flags: StoredFlag[], expense: Approved): WarningDetail[] {
  const open = flags.filter(isOpen);
  // A copy has up to three flags, which would all say the same.
  const isRepeat = (flag: StoredFlag) =>
    flag.otherSeq !== null &&
    open.find(({ otherSeq, review }) => otherSeq === flag.otherSeq && review === flag.review) !== flag;
  const warnings = open
    .filter((flag) => !isRepeat(flag))
    .flatMap((flag): WarningDetail[] => {
      const standing = standingWarning(flag, expense);
      const { detail, review } = flag;
      if (expense.isAutomatic) return [...(standing ? [standing] : []), { kind: "late_flag", detail }];
      if (standing) return [standing];
      const isLate = review === null && !["never", "over_limit"].includes(ruleOf(flag).warning ?? "");
      return isLate ? [{ kind: "late_flag", detail, by_person: true }] : [];
    });
  return [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()];
}
