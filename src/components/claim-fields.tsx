import { ChevronDown, CircleHelp, ScanText } from "lucide-react";
import { useState } from "react";
import { useViewer } from "@/client/viewer";
import type { ReadField } from "@/domain/expenses/claim";
import { CLAIM_FIELDS, type ClaimField } from "@/domain/expenses/fields";
import { CURRENCIES } from "@/domain/money/currencies";
import { formatMoney } from "@/domain/money/money";
import { capitalized } from "@/domain/text/text";
import { CheckField, Options, SelectField, TextField } from "@/ui/field";
import { useLocale } from "@/ui/locale";
import { MileageFields, PerDiemFields } from "./allowance-fields";
import { readAmount, type TextName, type ClaimTexts } from "./claim-texts";
import { binder, choices, type FieldsProps } from "./form-fields";
import { LineFields } from "./line-fields";

interface Props extends FieldsProps {
  /** The fields that were filled in automatically from the receipt. They are marked for the user to check. */
  readFields?: ReadField[];
  /** The subset of `readFields` that was read with low confidence. */
  unsure?: ReadField[];
  /** The receipt is lost, so the description must explain why. */
  isLost?: boolean;
}

const ReadMark = ({ word = "Read" }: { word?: string }) => (
  <span className="flex items-center gap-1 text-accent">
    <ScanText className="size-3" />
    {word}
  </span>
);

const UnsureMark = () => (
  <span className="flex items-center gap-1 text-warn">
    <CircleHelp className="size-3" />
    Check this
  </span>
);

const markOf = ({ readFields, unsure }: Props, name: ReadField) =>
  readFields?.includes(name) && (unsure?.includes(name) ? <UnsureMark /> : <ReadMark />);

function ReceiptFields(props: Props) {
  const { homeCurrency } = useViewer();
  const locale = useLocale();
  const bind = binder(props);
  const { texts } = props;
  const amount = readAmount(texts.amount, texts.currency, locale);
  const marked = (name: ReadField & TextName) => ({ ...bind(name), mark: markOf(props, name) });
  return (
    <>
      <TextField label="Merchant" maxLength={200} className="col-span-full" {...marked("merchant")} />
      <TextField
        label="Amount"
        inputMode="decimal"
        hint={amount.ok && `${texts.refund ? "Refund of " : ""}${formatMoney(amount.value, texts.currency, locale)}`}
        {...marked("amount")}
      />
      <SelectField label="Currency" {...marked("currency")}>
        <Options values={[...new Set([homeCurrency, ...CURRENCIES])]} />
      </SelectField>
      <TextField label="Date" type="date" max="9999-12-31" {...marked("expense_date")} />
    </>
  );
}

/** Shows each optional field if the company has enabled it, or if the expense already has a value for it. */
function CompanyFields(props: Props) {
  const { projects, tracksTax, hasCompanyCards, homeCurrency } = useViewer();
  const bind = binder(props);
  const { texts } = props;
  // Use the initial values, so that a field does not disappear when the user clears it.
  const [initial] = useState(texts);
  const isReceipt = texts.kind === "receipt";
  return (
    <>
      {isReceipt && (tracksTax || initial.tax) && (
        <TextField label="Tax included" inputMode="decimal" mark={markOf(props, "tax")} {...bind("tax")} />
      )}
      {isReceipt && texts.currency !== homeCurrency && (
        <TextField
          label={`Charged in ${homeCurrency}`}
          inputMode="decimal"
          placeholder="If you know it"
          {...bind("charged")}
        />
      )}
      {(projects.length > 0 || initial.project) && (
        <SelectField label="Project" {...bind("project")}>
          <option value="">None</option>
          <Options values={choices(projects, initial.project)} />
        </SelectField>
      )}
      {isReceipt && (hasCompanyCards || initial.paid_by === "company") && (
        <SelectField label="Paid by" {...bind("paid_by")}>
          <option value="employee">Employee</option>
          <option value="company">Company card</option>
        </SelectField>
      )}
    </>
  );
}

/** The section of the form that renders each field. */
const SECTION_OF: Record<ClaimField, "receipt" | "always" | "company" | "rare"> = {
  ...{ merchant: "receipt", amount: "receipt", currency: "receipt", expense_date: "receipt" },
  ...{
    category: "always",
    description: "always",
    tax: "company",
    charged: "company",
    project: "company",
    paid_by: "company",
  },
  ...{ refund: "rare", trip: "rare", lines: "rare" },
};

const hasValue = (value: ClaimTexts[ClaimField]) => (typeof value === "boolean" ? value : value.length > 0);

/** Rarely used fields are collapsed behind "More", unless one of them has a value or an error. */
function RareFields(props: FieldsProps) {
  const { texts, errors, onChange } = props;
  const [isExpanded, setExpanded] = useState(false);
  const isUsed = CLAIM_FIELDS.some((name) => SECTION_OF[name] === "rare" && (hasValue(texts[name]) || errors[name]));
  if (isUsed && !isExpanded) setExpanded(true);
  if (!isExpanded) {
    return (
      <button
        type="button"
        onClick={() => setExpanded(true)}
        className="col-span-full flex min-h-6 w-fit items-center gap-1 text-xs font-medium text-muted hover:text-ink"
      >
        {texts.kind === "receipt" ? "More: refund, trip, split" : "More: trip, split"}
        <ChevronDown className="size-3.5" />
      </button>
    );
  }
  return (
    <div className="col-span-full space-y-3">
      <TextField label="Trip" placeholder="What it belongs with" maxLength={100} {...binder(props)("trip")} />
      {texts.kind === "receipt" && (
        <CheckField
          label="This is a refund"
          hint="Money came back, so it is taken off what is owed."
          checked={texts.refund}
          onChange={({ target }) => onChange({ refund: target.checked })}
        />
      )}
      {(texts.kind === "receipt" || texts.amount !== "") && <LineFields {...props} />}
    </div>
  );
}

export function ClaimFields({ isLost, ...props }: Props) {
  const { categories } = useViewer();
  const bind = binder(props);
  const { texts, readFields } = props;
  return (
    <div className="grid grid-cols-2 gap-3">
      {texts.kind === "receipt" && <ReceiptFields {...props} />}
      {texts.kind === "mileage" && <MileageFields {...props} />}
      {texts.kind === "per_diem" && <PerDiemFields {...props} />}
      <SelectField
        label="Category"
        mark={readFields?.includes("category") && <ReadMark word="Suggested" />}
        {...bind("category")}
      >
        <Options values={choices(categories, texts.category)} wording={capitalized} />
      </SelectField>
      <CompanyFields {...props} />
      <TextField
        label="Description"
        placeholder={
          isLost
            ? "What for, and why there is no receipt"
            : texts.kind === "mileage"
              ? "From where to where, and why"
              : "What it was for"
        }
        maxLength={2000}
        className="col-span-full"
        {...bind("description")}
      />
      <RareFields {...props} />
    </div>
  );
}
