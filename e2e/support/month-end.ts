// Sample bank details: they pass the checks, and are nobody's.
export const IBANS = ["DE89370400440532013000", "NL91ABNA0417164300", "FR1420041010050500013M02606"];
export const ROUTING = "012345672";

export const MONTH = { month: "2026-02" };

/** A company of its own, with an admin's key. */
export async function newCompany(newApp, company = {}, settings = {}) {
  const app = await (await newApp(settings)).start();
  const admin = await app.admin();
  await admin.patch("/settings", { company_name: "Sample Company", ...company });
  return { app, admin, finance: app.service };
}

export async function approved(finance, employee_id, fields = {}, file = undefined) {
  return (await finance.setStatus(await finance.receipt({ employee_id, ...fields }, file), "approved")).body;
}

export const exportOf = (finance, run, format) => finance.get(`/pay-runs/${run.id}/export?format=${format}`);

export const close = (finance, run, status) => finance.patch(`/pay-runs/${run.id}/status`, { status });
