import { useViewer } from "@/client/viewer";
import { MAX_PER_DIEM_DAYS, MEALS, type Meal } from "@/domain/allowances/meals";
import { daysFrom, formatDay } from "@/domain/dates/calendar";
import { capitalized } from "@/domain/text/text";
import { Options, SelectField, TextField } from "@/ui/field";
import { binder, choices, type FieldsProps } from "./form-fields";

export function MileageFields(props: FieldsProps) {
  const { vehicles } = useViewer();
  const bind = binder(props);
  const { vehicle } = props.texts;
  const unit = vehicles.find(({ name }) => name === vehicle)?.unit;
  return (
    <>
      <TextField label={unit ? `Distance in ${unit}` : "Distance"} inputMode="decimal" {...bind("distance")} />
      <SelectField label="Vehicle" {...bind("vehicle")}>
        <Options
          values={choices(
            vehicles.map(({ name }) => name),
            vehicle,
          )}
          wording={capitalized}
        />
      </SelectField>
      <TextField label="Date" type="date" max="9999-12-31" {...bind("expense_date")} />
    </>
  );
}

function ProvidedMeals({ texts: { start, end, provided }, errors, onChange }: FieldsProps) {
  // A date input reports years such as 0002 while the year is being typed.
  const days = start >= "1900" ? daysFrom(start, end, MAX_PER_DIEM_DAYS) : [];
  if (days.length === 0) return null;
  const toggle = (day: string, meal: Meal, isOn: boolean) =>
    onChange({
      provided: { ...provided, [day]: MEALS.filter((one) => (one === meal ? isOn : provided[day]?.includes(one))) },
    });
  return (
    <div className="col-span-full space-y-1">
      <div className="max-h-56 overflow-y-auto rounded-lg border">
        <table className="w-full text-xs">
          <thead className="sticky top-0 bg-surface text-muted">
            <tr className="*:py-1.5 *:font-medium">
              <th scope="col" className="pl-2.5 text-left">
                Meals provided
              </th>
              {MEALS.map((meal) => (
                <th key={meal} scope="col">
                  {capitalized(meal)}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {days.map((day) => (
              <tr key={day} className="border-t">
                <th scope="row" className="pl-2.5 text-left text-sm font-normal whitespace-nowrap">
                  {formatDay(day)}
                </th>
                {MEALS.map((meal) => (
                  <td key={meal}>
                    <label className="grid h-9 place-items-center">
                      <input
                        type="checkbox"
                        aria-label={`${capitalized(meal)} on ${formatDay(day)}`}
                        checked={provided[day]?.includes(meal) ?? false}
                        onChange={({ target }) => toggle(day, meal, target.checked)}
                        className="size-4"
                      />
                    </label>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {errors.provided && <p className="text-xs text-bad">{errors.provided}</p>}
    </div>
  );
}

export function PerDiemFields(props: FieldsProps) {
  const { places } = useViewer();
  const bind = binder(props);
  return (
    <>
      <SelectField label="Place" className="col-span-full" {...bind("place")}>
        <Options values={choices(places, props.texts.place)} />
      </SelectField>
      <TextField label="First day" type="date" max="9999-12-31" {...bind("start")} />
      <TextField label="Last day" type="date" max="9999-12-31" {...bind("end")} />
      <ProvidedMeals {...props} />
    </>
  );
}
