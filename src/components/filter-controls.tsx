import { Search } from "lucide-react";
import { useEffect, useEffectEvent, useState, type Ref } from "react";
import { can } from "@/domain/people/permissions";
import { addMonths, formatMonth, isMonth, monthOf, utcDay } from "@/domain/dates/calendar";
import { CURRENCIES } from "@/domain/money/currencies";
import { capitalized } from "@/domain/text/text";
import { Key } from "@/ui/button";
import { Options, SelectField } from "@/ui/field";
import { EmployeeOptions } from "./employee-options";
import type { UrlFilter } from "@/client/url-filter";
import { useViewer } from "@/client/viewer";

export interface FilterProps {
  filter: UrlFilter;
  onChange: (change: Partial<UrlFilter>) => void;
}

const DEBOUNCE_MS = 200;

export function SearchBox({
  filter,
  onChange,
  shortcut,
  ref,
}: FilterProps & { shortcut?: string; ref?: Ref<HTMLInputElement> }) {
  const [unsent, setUnsent] = useState<string>();
  const send = useEffectEvent((q: string) => {
    onChange({ q });
    setUnsent(undefined);
  });
  useEffect(() => {
    if (unsent === undefined) return;
    const pause = setTimeout(() => send(unsent), DEBOUNCE_MS);
    return () => clearTimeout(pause);
  }, [unsent]);

  const text = unsent ?? filter.q;
  return (
    <div className="relative flex min-w-0 grow items-center text-muted">
      <Search className="pointer-events-none absolute left-2.5 size-4" />
      <input
        ref={ref}
        type="search"
        aria-label="Search expenses"
        placeholder="Search"
        maxLength={200}
        value={text}
        onChange={(event) => setUnsent(event.target.value)}
        onKeyDown={(event) => ["Enter", "ArrowDown"].includes(event.key) && event.currentTarget.blur()}
        className="control pl-8 text-ink"
      />
      {shortcut && !text && (
        <span className="pointer-events-none absolute right-2 flex">
          <Key>{shortcut}</Key>
        </span>
      )}
    </div>
  );
}

/** The last three years, plus the chosen month even if it is outside that range. */
export function MonthOptions({ chosen }: { chosen: string }) {
  const [now] = useState(() => monthOf(utcDay(new Date())));
  const months = new Set([...Array.from({ length: 37 }, (_, back) => addMonths(now, -back)), chosen]);
  return <Options values={[...months].filter(isMonth).sort().reverse()} wording={formatMonth} />;
}

export function FilterSelects({ filter, onChange, moreCategories = [] }: FilterProps & { moreCategories?: string[] }) {
  const viewer = useViewer();
  const unique = (values: string[]) => [...new Set(values)].filter(Boolean);
  return (
    <>
      {can(viewer, "see:directory") && (
        <SelectField
          label="Employee"
          value={filter.employee_id}
          onChange={(event) => onChange({ employee_id: event.target.value })}
        >
          <option value="">Everyone</option>
          <EmployeeOptions chosen={filter.employee_id} />
        </SelectField>
      )}
      <SelectField
        label="Category"
        value={filter.category}
        onChange={(event) => onChange({ category: event.target.value })}
      >
        <option value="">Any</option>
        <Options values={unique([...viewer.categories, ...moreCategories, filter.category])} wording={capitalized} />
      </SelectField>
      {(viewer.projects.length > 0 || filter.project) && (
        <SelectField
          label="Project"
          value={filter.project}
          onChange={(event) => onChange({ project: event.target.value })}
        >
          <option value="">Any</option>
          <Options values={unique([...viewer.projects, filter.project])} />
        </SelectField>
      )}
      {filter.trip && (
        <SelectField label="Trip" value={filter.trip} onChange={(event) => onChange({ trip: event.target.value })}>
          <option value="">Any</option>
          <Options values={[filter.trip]} />
        </SelectField>
      )}
      {(viewer.hasCompanyCards || filter.paid_by) && (
        <SelectField
          label="Paid by"
          value={filter.paid_by}
          onChange={(event) => onChange({ paid_by: event.target.value as UrlFilter["paid_by"] })}
        >
          <option value="">Anyone</option>
          <option value="employee">Employee</option>
          <option value="company">Company card</option>
        </SelectField>
      )}
      <SelectField
        label="Currency"
        value={filter.currency}
        onChange={(event) => onChange({ currency: event.target.value })}
      >
        <option value="">Any</option>
        <Options values={unique([viewer.homeCurrency, ...CURRENCIES])} />
      </SelectField>
    </>
  );
}
