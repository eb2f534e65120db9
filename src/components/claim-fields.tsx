import { ScanText } from "lucide-react";
import type { ChangeEvent } from "react";
import type { ReadField } from "@/domain/expenses/claim";
import { CURRENCIES } from "@/domain/money/currencies";
import type { FieldErrors } from "@/domain/errors/errors";
import { formatMoney } from "@/domain/money/money";
import { capitalized } from "@/domain/text/text";
import { Options, SelectField, TextField } from "@/ui/field";
import { useLocale } from "@/ui/locale";
import { readAmount, type ClaimTexts } from "./claim-texts";
import { useViewer } from "@/client/viewer";

interface Props {
  texts: ClaimTexts;
  errors: FieldErrors;
  /** Filled in by reading, and so worth a glance. */
  readFields: ReadField[];
  onChange: (name: ReadField, text: string) => void;
  onLeave?: () => void;
}

export function ClaimFields({ texts, errors, readFields, onChange, onLeave }: Props) {
  const { categories, homeCurrency } = useViewer();
  const locale = useLocale();
  const amount = readAmount(texts, locale);
  const bind = (name: ReadField) => ({
    name,
    value: texts[name],
    error: errors[name],
    mark: readFields.includes(name) && (
      <span className="flex items-center gap-1 text-accent">
        <ScanText className="size-3" />
        {name === "category" ? "Suggested" : "Read"}
      </span>
    ),
    autoComplete: "off",
    onChange: (event: ChangeEvent<{ value: string }>) => onChange(name, event.target.value),
    onBlur: onLeave,
  });
  return (
    <div className="@container">
      <div className="grid grid-cols-2 gap-3 @lg:grid-cols-[1fr_7rem_1.2fr_1.25fr]">
        <TextField label="Merchant" maxLength={200} className="col-span-full" {...bind("merchant")} />
        <TextField
          label="Amount"
          inputMode="decimal"
          hint={amount.ok && formatMoney(amount.value, texts.currency, locale)}
          {...bind("amount")}
        />
        <SelectField label="Currency" {...bind("currency")}>
          <Options values={[...new Set([homeCurrency, ...CURRENCIES])]} />
        </SelectField>
        <TextField label="Date" type="date" max="9999-12-31" {...bind("expense_date")} />
        <SelectField label="Category" {...bind("category")}>
          <Options values={[...new Set([...categories, texts.category])]} wording={capitalized} />
        </SelectField>
        <TextField
          label="Description"
          placeholder="What it was for"
          maxLength={2000}
          className="col-span-full"
          {...bind("description")}
        />
      </div>
    </div>
  );
}
