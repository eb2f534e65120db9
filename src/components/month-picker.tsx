import { ChevronLeft, ChevronRight } from "lucide-react";
import { MonthOptions } from "./filter-controls";
import { addMonths } from "@/domain/dates/calendar";
import { IconButton } from "@/ui/button";

export function MonthPicker({ month, onChange }: { month: string; onChange: (month: string) => void }) {
  return (
    <div className="flex gap-2 max-sm:w-full">
      <IconButton
        tone="plain"
        icon={ChevronLeft}
        label="Previous month"
        onClick={() => onChange(addMonths(month, -1))}
      />
      <select
        aria-label="Month"
        value={month}
        onChange={(event) => onChange(event.target.value)}
        className="control font-medium sm:w-44"
      >
        <MonthOptions chosen={month} />
      </select>
      <IconButton tone="plain" icon={ChevronRight} label="Next month" onClick={() => onChange(addMonths(month, 1))} />
    </div>
  );
}
