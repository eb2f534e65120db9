import { useViewer } from "@/client/viewer";
import { formatDay } from "@/domain/dates/calendar";
import { groupBy } from "@/domain/lists/group-by";
import { sum } from "@/domain/money/arithmetic";
import { can } from "@/domain/people/permissions";
import type { Overview } from "@/domain/reports/overview";
import { counted } from "@/domain/text/text";
import { Notice } from "@/ui/notice";

export function MissingRates({ missing }: { missing: Overview["missing_rates"] }) {
  const viewer = useViewer();
  if (missing.length === 0) return null;
  const gaps = [...groupBy(missing, ({ currency }) => currency)].map(([currency, ofIt]) => {
    const [first, last] = [ofIt[0], ofIt.at(-1)].map((one) => formatDay(one?.date ?? ""));
    return first === last ? `${currency} on ${first}` : `${currency} from ${first} to ${last}`;
  });
  return (
    <Notice tone="warn">
      The totals leave out {counted(sum(missing.map(({ count }) => count)), "expense")}. There is no rate for{" "}
      {gaps.join(", nor for ")}.{" "}
      {can(viewer, "manage:rates") && (
        <a href="/reimbursements?view=rates" className="font-medium underline">
          Add rates
        </a>
      )}
    </Notice>
  );
}
