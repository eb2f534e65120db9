// Short words for tests of the controls on money. They act in the simulation's company, which each test gets afresh.
import { beforeAll, beforeEach } from "vitest";
import { OPERATOR, SERVICE_KEY } from "@/domain/people/actor";
import { read } from "@/infra/db/client";
import { changeStatus } from "@/services/approvals/change-status";
import { importStatement } from "@/services/cards/import";
import { getExpense } from "@/services/expenses/get";
import { addFile } from "@/services/files/attach";
import { previewRun } from "@/services/pay-runs/get";
import { readReceipt } from "@/services/reading/read-receipt";
import { changeSettings } from "@/services/settings/change";
import { receiveAndValidateFile } from "@/services/storage/incoming";
import { PEOPLE, actorOf, foundCompany, resetCompany } from "../simulation/company";
import { Decoder, fileShowing } from "../simulation/decoder";
import { upload } from "./services";

export const DAY = "2026-02-10";
export const MONTH = { month: "2026-02" };

const actors = {};

/** A manager's duties depend on the settings. */
async function loadActors() {
  for (const key of Object.keys(PEOPLE)) actors[key] = await actorOf(key);
}

/** Returns the actors by their ids, once the tests run. */
export function useCompany() {
  beforeAll(() => foundCompany());
  beforeEach(() => resetCompany().then(loadActors));
  return actors;
}

export const set = (change) => changeSettings(OPERATOR, change).then(loadActors);

/** A sample till receipt. `rows` stand before its total. */
export const paper = (merchant, total, { day = DAY, rows = [], currency = "USD" } = {}) => ({
  claim: { merchant, amount: total, currency, expense_date: day },
  rows: [merchant, "14 Sample Street, Sample Town", day, ...rows, `TOTAL  ${currency} ${total}`, "Thank you"],
});

let shots = 0;

export async function readFiles() {
  for (const { id } of await read().expenseFile.findMany({ where: { reading: null }, orderBy: { seq: "asc" } }))
    await readReceipt({ subject: id }, new Decoder());
}

export const sendUnread = (actor, { claim, rows }, fields) =>
  upload(actor, { ...claim, ...fields }, fileShowing(rows, ++shots));

export const fresh = ({ id }, actor = SERVICE_KEY) => getExpense(actor, id);

/** Sends a new picture of a paper, claimed as it is printed but for `fields`, and has it read. */
export async function send(actor, shown, fields) {
  const expense = await sendUnread(actor, shown, fields);
  await readFiles();
  return fresh(expense, actor);
}

export async function attach(actor, { id }, { rows }) {
  await addFile(actor, id, await receiveAndValidateFile("more.pdf", "", [fileShowing(rows, ++shots)]));
  await readFiles();
}

export const move = (actor, { id }, status, more) => changeStatus(actor, id, { status, ...more });

export const kindsOf = async (expense, actor) => (await fresh(expense, actor)).flags.map(({ kind }) => kind).sort();

export const messagesOf = async (expense) => (await fresh(expense)).flags.map(({ message }) => message).join(" ");

/** Imports `[description, amount, day]` rows for a cardholder, and returns their lines. A credit has a minus. */
export async function charge({ key }, ...charges) {
  const rows = charges.map(
    ([text, amount, day = DAY]) => `${day},${text},${amount.replace(/^-|^/, (minus) => (minus ? "," : ""))}`,
  );
  const file = Buffer.from(["Date,Description,Debit,Credit", ...rows].join("\n"));
  return (await importStatement(SERVICE_KEY, file, { employee_id: key })).lines;
}

/** Nobody in this company has a bank account, so that warning is left out. */
export const aboutMoney = (warnings) => warnings.map(({ kind }) => kind).filter((kind) => kind !== "no_account");

export const warned = async () => aboutMoney((await previewRun(SERVICE_KEY, MONTH)).warnings);

export const refusalOf = (promise) =>
  promise.then(
    () => "done",
    ({ code }) => code,
  );
