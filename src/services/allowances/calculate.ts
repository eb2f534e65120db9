import { allowanceFields, withAllowance, type AllowanceField, type Kind } from "@/domain/allowances/allowance";
import { distanceBefore, mileageYearOf, type Mileage } from "@/domain/allowances/mileage";
import { perDiemOf, stayOf, type Stay } from "@/domain/allowances/per-diem";
import { rateFor, ratesNamed } from "@/domain/allowances/rates";
import type { Company } from "@/domain/company/company";
import { invalid, type FieldErrors } from "@/domain/errors/errors";
import type { Claim } from "@/domain/expenses/claim";
import { FieldReader } from "@/domain/expenses/typed-fields";
import * as field from "@/domain/text/fields";
import { allowancesOf, type Whose } from "@/infra/db/allowance-queries";
import type { Db } from "@/infra/db/client";

type Typed = Partial<Record<AllowanceField | "expense_date", unknown>>;

export interface Context extends Whose {
  tx: Db;
  company: Company;
  /** When an expense is submitted, it takes the current rates and is ordered after all earlier submissions. */
  isSending: boolean;
}

const FIELDS_OF: Record<Kind, AllowanceField[]> = {
  receipt: [],
  mileage: ["distance", "vehicle"],
  per_diem: ["place", "start", "end", "provided"],
};

const inapplicableFieldErrors = (kind: Kind, typed: Typed): FieldErrors =>
  Object.fromEntries(
    (Object.keys(allowanceFields) as AllowanceField[])
      .filter((name) => typed[name] !== undefined && !FIELDS_OF[kind].includes(name))
      .map((name) => [name, `An expense of the kind ${kind} has no such field.`]),
  );

function requireValidFields(errors: FieldErrors, needed: Record<string, string>): void {
  const gaps = Object.keys(needed).filter((name) => needed[name] === "");
  const all = {
    ...Object.fromEntries(gaps.map((name) => [name, `Give the ${name.replace("expense_", "")}.`])),
    ...errors,
  };
  if (Object.keys(all).length > 0) throw invalid(all);
}

/**
 * Recalculates a journey from the distance its owner has already claimed in that mileage year. Only journeys that are
 * in review or approved count, and only for vehicles with a tiered rate.
 */
export async function placeInYear(claim: Claim, journey: Mileage, currency: string, context: Context): Promise<Claim> {
  const { tx, company, isSending } = context;
  const year = mileageYearOf(claim.expenseDate, company.mileage_year_start);
  const hasTier = (other: Mileage) =>
    other.above ?? ratesNamed(company.mileage_rates, (row) => row.vehicle, other.vehicle).some(({ above }) => above);
  const others = (await allowancesOf(tx, context, "mileage", ...year))
    .filter(({ status, allowance }) => (status === "pending_review" || status === "approved") && hasTier(allowance))
    .map(({ allowance }) => allowance);
  // `sent` is a timestamp, so it orders journeys across years. It still increases if the clock goes back.
  const sent = isSending
    ? others.reduce((last, other) => Math.max(last, (other.sent ?? 0) + 1), Date.now())
    : journey.sent;
  return withAllowance(claim, { ...journey, sent, before: distanceBefore({ ...journey, sent }, others) }, currency);
}

async function mileage(claim: Claim, fields: FieldReader<keyof Typed>, context: Context): Promise<Claim> {
  const old = claim.allowance?.kind === "mileage" ? claim.allowance : undefined;
  const distance = fields.read("distance", allowanceFields.distance, old?.distance ?? "", "");
  const name = fields.read("vehicle", allowanceFields.vehicle, old?.vehicle ?? "", "");
  const day = fields.read("expense_date", field.day, claim.expenseDate, "");
  requireValidFields(fields.errors, { distance, vehicle: name, expense_date: day });
  if (!context.isSending && distance === old?.distance && name === old.vehicle && day === claim.expenseDate)
    return claim;

  const { mileage_rates: rates, home_currency: home } = context.company;
  const { vehicle, unit, rate, above } = rateFor(
    rates,
    (row) => row.vehicle,
    { name, day },
    { name: "vehicle", day: "expense_date" },
  );
  const journey: Mileage = {
    kind: "mileage",
    distance,
    vehicle,
    unit,
    rate,
    above,
    before: "0",
    sent: old?.sent ?? null,
  };
  return placeInYear({ ...claim, expenseDate: day }, journey, home, context);
}

function perDiem(claim: Claim, fields: FieldReader<keyof Typed>, { company, isSending }: Context): Claim {
  const old = claim.allowance?.kind === "per_diem" ? stayOf(claim.allowance) : undefined;
  const place = fields.read("place", allowanceFields.place, old?.place ?? "", "");
  const start = fields.read("start", allowanceFields.start, old?.start ?? "", "");
  const end = fields.read("end", allowanceFields.end, old?.end ?? "", "");
  const stillAway = Object.entries(old?.provided ?? {}).filter(([day]) => day >= start && day <= end);
  const stay: Stay = {
    place,
    start,
    end,
    provided: fields.read("provided", allowanceFields.provided, Object.fromEntries(stillAway), {}),
  };
  requireValidFields(fields.errors, { place, start, end });
  if (!isSending && JSON.stringify(stay) === JSON.stringify(old)) return claim;
  return withAllowance(claim, perDiemOf(stay, company.per_diem_rates, company.home_currency), company.home_currency);
}

/** Applies the typed allowance fields to a claim, and recalculates the amount if they changed or on submission. */
export async function calculateAllowance(
  kind: Kind,
  claim: Claim,
  typed: Typed,
  context: Context,
  otherErrors: FieldErrors = {},
): Promise<Claim> {
  const errors = inapplicableFieldErrors(kind, typed);
  if (kind === "receipt") {
    if (Object.keys(errors).length > 0) throw invalid({ ...otherErrors, ...errors });
    return claim;
  }
  return (kind === "mileage" ? mileage : perDiem)(
    claim,
    new FieldReader(typed, { ...otherErrors, ...errors }),
    context,
  );
}
