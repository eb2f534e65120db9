// Sample bank details: they pass the checks, and are nobody's.
export const IBANS = ["DE89370400440532013000", "NL91ABNA0417164300", "FR1420041010050500013M02606"];
export const ROUTING = "012345672";

export const MONTH = { month: "2026-02" };

/** A company of its own, with an admin's key. */
export async function newCompany(newApp, company = {}, settings = {}) {
  const app = await newApp.running(settings);
  const admin = await app.admin();
  await admin.patch("/settings", { company_name: "Sample Company", ...company });
  return { app, admin, finance: app.service };
}

export async function approved(finance, employee_id, fields = {}, file = undefined) {
  return (await finance.setStatus(await finance.receipt({ employee_id, ...fields }, file), "approved")).body;
}

export const exportOf = (finance, run, format) => finance.get(`/pay-runs/${run.id}/export?format=${format}`);

export const close = (finance, run, status) => finance.patch(`/pay-runs/${run.id}/status`, { status });

// Sample rates: they are made up, and are no country's.
const TIER = { distance: "1000", rate: "0.25" };
export const ALLOWANCES = {
  mileage_rates: [
    { vehicle: "car", unit: "mi", from: "2025-01-01", rate: "0.575", above: TIER },
    { vehicle: "van", unit: "mi", from: "2025-01-01", rate: "0.50", above: TIER },
    { vehicle: "van", unit: "mi", from: "2026-02-15", rate: "0.60", above: TIER },
    { vehicle: "bicycle", unit: "km", from: "2025-01-01", rate: "0.10" },
  ],
  per_diem_rates: [
    {
      place: "Sampleland",
      from: "2026-01-01",
      day: "30.00",
      travel_day: "15.00",
      breakfast: "6.00",
      lunch: "12.00",
      dinner: "12.00",
    },
  ],
};
