import { UNITS, type Unit } from "@/domain/allowances/distance";
import { MEALS } from "@/domain/allowances/meals";
import { Options, SelectField, TextField } from "@/ui/field";
import { RateRows, typedRows } from "./rate-rows";
import { SettingsForm } from "./settings-form";

const NumberField = (props: { label: string; name: string; defaultValue?: string; placeholder?: string }) => (
  <TextField inputMode="decimal" autoComplete="off" {...props} />
);

export const MileageRates = () => (
  <SettingsForm
    title="Mileage"
    changeOf={(valueOf) => ({
      mileage_year_start: valueOf("mileage_year_start") || undefined,
      mileage_rates: typedRows(valueOf).map((of) => ({
        vehicle: of("vehicle"),
        unit: of("unit") as Unit,
        from: of("from"),
        rate: of("rate"),
        above: of("tier") || of("tier rate") ? { distance: of("tier"), rate: of("tier rate") } : undefined,
      })),
    })}
  >
    {({ mileage_rates: rates, mileage_year_start: yearStart, home_currency: home }, errors) => (
      <>
        <p className="text-muted">
          People can claim mileage once there is a rate. Take yours from your tax office or your own policy. When one
          changes, add a row with its date and keep the old one.
        </p>
        <RateRows saved={rates} error={errors.mileage_rates}>
          {(row, field) => (
            <>
              <TextField
                label="Vehicle"
                name={field("vehicle")}
                defaultValue={row.vehicle}
                placeholder="Car"
                autoComplete="off"
              />
              <TextField label="From" type="date" name={field("from")} defaultValue={row.from} />
              <NumberField label={`Rate in ${home}`} name={field("rate")} defaultValue={row.rate} />
              <SelectField label="For each" name={field("unit")} defaultValue={row.unit}>
                <Options values={UNITS} />
              </SelectField>
              <NumberField
                label="Past a yearly distance of"
                name={field("tier")}
                defaultValue={row.above?.distance}
                placeholder="No limit"
              />
              <NumberField label="Then instead" name={field("tier rate")} defaultValue={row.above?.rate} />
            </>
          )}
        </RateRows>
        {rates.some(({ above }) => above) && (
          <TextField
            label="The year starts on"
            name="mileage_year_start"
            hint="The month and the day, like 04-06."
            className="max-w-52"
            defaultValue={yearStart}
            error={errors.mileage_year_start}
          />
        )}
      </>
    )}
  </SettingsForm>
);

export const PerDiemRates = () => (
  <SettingsForm
    title="Per diem"
    changeOf={(valueOf) => ({
      per_diem_rates: typedRows(valueOf).map((of) => ({
        place: of("place"),
        from: of("from"),
        day: of("day"),
        travel_day: of("travel_day"),
        breakfast: of("breakfast") || "0",
        lunch: of("lunch") || "0",
        dinner: of("dinner") || "0",
      })),
    })}
  >
    {({ per_diem_rates: rates, home_currency: home }, errors) => (
      <>
        <p className="text-muted">
          People can claim days away once there is a rate. The first and the last day are travel days, and meals that
          were provided are taken off.
        </p>
        <RateRows saved={rates} error={errors.per_diem_rates}>
          {(row, field) => (
            <>
              <TextField label="Place" name={field("place")} defaultValue={row.place} autoComplete="off" />
              <TextField label="From" type="date" name={field("from")} defaultValue={row.from} />
              <NumberField label={`Full day in ${home}`} name={field("day")} defaultValue={row.day} />
              <NumberField label="Travel day" name={field("travel_day")} defaultValue={row.travel_day} />
              {MEALS.map((meal) => (
                <NumberField
                  key={meal}
                  label={`Less for ${meal}`}
                  name={field(meal)}
                  defaultValue={row[meal]}
                  placeholder="0"
                />
              ))}
            </>
          )}
        </RateRows>
      </>
    )}
  </SettingsForm>
);
