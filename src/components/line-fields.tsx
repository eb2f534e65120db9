import { Plus, Split, X } from "lucide-react";
import { useState } from "react";
import { useViewer } from "@/client/viewer";
import { MAX_LINES } from "@/domain/expenses/limits";
import { capitalized } from "@/domain/text/text";
import { Button, IconButton } from "@/ui/button";
import { Options, SelectField, TextField } from "@/ui/field";
import { useLocale } from "@/ui/locale";
import { BLANK_LINE, firstLineAmount, moneyText, type LineTexts } from "./claim-texts";
import { choices, type FieldsProps } from "./form-fields";

/** A sentinel value for the category select. It cannot collide with a category, because those are lower case. */
const PERSONAL = "Personal";

/** The first line's amount is the remainder, so the lines always add up to the total. */
export function LineFields({ texts, errors, onChange }: FieldsProps) {
  const { categories, projects, tracksTax } = useViewer();
  const locale = useLocale();
  const { lines } = texts;
  const [initialLines] = useState(lines);
  if (lines.length === 0) {
    return (
      <Button icon={Split} onClick={() => onChange({ lines: [BLANK_LINE, BLANK_LINE] })}>
        Split, or mark as personal
      </Button>
    );
  }

  const rest = firstLineAmount(texts, locale);
  const showsProject = projects.length > 0 || initialLines.some((line) => line.project);
  const showsTax = texts.kind === "receipt" && (tracksTax || initialLines.some((line) => line.tax));
  const change = (place: number, to: Partial<LineTexts>) =>
    onChange({ lines: lines.map((line, at) => (at === place ? { ...line, ...to } : line)) });
  function remove(place: number) {
    const left = lines.filter((_, at) => at !== place);
    onChange({ lines: left.length > 1 || left[0]?.personal ? left : [] });
  }
  return (
    <div className="space-y-2">
      {lines.map((line, place) => (
        <fieldset
          key={place}
          aria-label={`Line ${place + 1}`}
          className="flex min-w-0 items-start gap-1 rounded-lg bg-page p-2"
        >
          <div className="grid min-w-0 grow grid-cols-[2fr_3fr] gap-2">
            <TextField
              label={place === 0 ? "The rest" : "Amount"}
              inputMode="decimal"
              autoComplete="off"
              readOnly={place === 0}
              className={place === 0 ? "[&_input]:border-line [&_input]:bg-transparent" : ""}
              value={place > 0 ? line.amount : rest !== null && rest > 0 ? moneyText(rest, texts.currency, locale) : ""}
              onChange={({ target }) => change(place, { amount: target.value })}
            />
            <SelectField
              label="Category"
              value={line.personal ? PERSONAL : line.category}
              onChange={({ target: { value } }) =>
                change(place, { personal: value === PERSONAL, category: value === PERSONAL ? "" : value })
              }
            >
              <option value="">{capitalized(texts.category)}</option>
              <Options
                values={choices(
                  categories.filter((name) => name !== texts.category),
                  line.category,
                )}
                wording={capitalized}
              />
              <option value={PERSONAL}>Personal, not repaid</option>
            </SelectField>
            {showsTax && (
              <TextField
                label="Tax"
                inputMode="decimal"
                autoComplete="off"
                placeholder="In proportion"
                value={line.tax}
                onChange={({ target }) => change(place, { tax: target.value })}
              />
            )}
            {showsProject && !line.personal && (
              <SelectField
                label="Project"
                className={showsTax ? "" : "col-span-full"}
                value={line.project}
                onChange={({ target }) => change(place, { project: target.value })}
              >
                <option value="">{texts.project || "No project"}</option>
                <Options
                  values={choices(
                    projects.filter((name) => name !== texts.project),
                    line.project,
                  )}
                />
              </SelectField>
            )}
          </div>
          <IconButton icon={X} label={`Remove line ${place + 1}`} className="mt-5 w-8!" onClick={() => remove(place)} />
        </fieldset>
      ))}
      {errors.lines && (
        <p role="alert" className="text-xs text-bad">
          {errors.lines}
        </p>
      )}
      {lines.length < MAX_LINES && (
        <Button tone="quiet" icon={Plus} onClick={() => onChange({ lines: [...lines, BLANK_LINE] })}>
          Add a line
        </Button>
      )}
    </div>
  );
}
