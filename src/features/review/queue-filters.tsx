import { Flag, SlidersHorizontal } from "lucide-react";
import { useRef, useState } from "react";
import { NO_FILTER, isNarrowed, type UrlFilter } from "@/client/url-filter";
import { useViewer } from "@/client/viewer";
import { FilterSelects, MonthOptions, SearchBox, type FilterProps } from "@/components/filter-controls";
import { SORTS, type Sort } from "@/domain/expenses/sorts";
import { can } from "@/domain/people/permissions";
import { Button, IconButton } from "@/ui/button";
import { Options, SelectField } from "@/ui/field";
import { Segments } from "@/ui/segments";
import { useShortcuts } from "@/ui/use-shortcuts";

const VIEWS: [UrlFilter["status"] | "manager", string][] = [
  ["pending_review", "To review"],
  ["manager", "Managers"],
  ["approved", "Approved"],
  ["rejected", "Rejected"],
  ["all", "All"],
];

const SORT_WORDS: Record<Sort, string> = {
  "-created_at": "Newest upload",
  created_at: "Oldest upload",
  "-expense_date": "Latest date",
  expense_date: "Earliest date",
  "-amount": "Largest amount",
  amount: "Smallest amount",
};

const ONLY: Record<string, Partial<UrlFilter>> = {
  automatic: { auto_approved: true, status: "approved" },
  taken_back: { taken_back: true, status: "all", waiting_for: null },
};

export function QueueFilters({ filter, onChange }: FilterProps) {
  const viewer = useViewer();
  const isFinance = can(viewer, "decide:expenses");
  const search = useRef<HTMLInputElement>(null);
  const isFiltered = isNarrowed({ ...filter, q: "", flagged: false });
  const [isOpen, setOpen] = useState(isFiltered);
  useShortcuts({ "/": () => search.current?.focus() });
  return (
    <div className="space-y-2 border-b p-3 *:w-full! *:first:*:px-1.5">
      <Segments
        label="Status"
        choices={VIEWS.filter(([view]) =>
          isFinance ? view !== "manager" || viewer.hasManagerSteps : view === "pending_review" || view === "all",
        )}
        value={filter.waiting_for === "manager" ? "manager" : filter.status}
        onChange={(view) =>
          onChange({
            taken_back: false,
            ...(view === "manager"
              ? { status: "pending_review", waiting_for: view }
              : { status: view, waiting_for: null }),
          })
        }
      />
      <div className="flex gap-2">
        <SearchBox ref={search} shortcut="/" filter={filter} onChange={onChange} />
        <IconButton
          icon={Flag}
          label="Flagged only"
          tone={filter.flagged ? "primary" : "plain"}
          aria-pressed={filter.flagged}
          onClick={() => onChange({ flagged: !filter.flagged })}
        />
        <Button icon={SlidersHorizontal} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isFiltered ? "Filtered" : "Filter"}
        </Button>
      </div>
      {isOpen && (
        <div className="grid grid-cols-2 items-end gap-2">
          <FilterSelects filter={filter} onChange={onChange} />
          <SelectField label="Month" value={filter.month} onChange={(event) => onChange({ month: event.target.value })}>
            <option value="">Any</option>
            <MonthOptions chosen={filter.month} />
          </SelectField>
          <SelectField
            label="Sort"
            value={filter.sort}
            onChange={(event) => onChange({ sort: event.target.value as Sort })}
          >
            <Options values={SORTS} wording={(sort) => SORT_WORDS[sort as Sort]} />
          </SelectField>
          {isFinance && (
            <SelectField
              label="Only"
              value={filter.auto_approved ? "automatic" : filter.taken_back ? "taken_back" : ""}
              onChange={({ target }) => onChange({ auto_approved: false, taken_back: false, ...ONLY[target.value] })}
            >
              <option value="">Any</option>
              {(viewer.approvesAutomatically || filter.auto_approved) && (
                <option value="automatic">Approved automatically</option>
              )}
              <option value="taken_back">Taken back</option>
            </SelectField>
          )}
          <Button tone="quiet" disabled={!isNarrowed(filter)} onClick={() => onChange(NO_FILTER)}>
            Clear filters
          </Button>
        </div>
      )}
    </div>
  );
}
