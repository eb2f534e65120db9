// A new company with one admin, made once by the command line and then copied, since making it takes seconds.
import { copyFileSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";

// The server may still be rendering a preview for the last test's page. Previews are named by content, so they can stay.
const KEPT_FILES = /^(chitbook\.db|secret$|receipts$|previews$)/;

/** By the kind of database. */
const templates = new Map();

async function makeTemplate(app) {
  const adminKey = await app.addAdmin();
  return { app, adminKey, rows: await app.data.allRows() };
}

export function templateFor(kind, newApp) {
  if (!templates.has(kind)) templates.set(kind, newApp().then(makeTemplate));
  return templates.get(kind);
}

export async function copyTemplate(template, app) {
  copyFileSync(path.join(template.app.folder, "secret"), path.join(app.folder, "secret"));
  await app.data.copyDatabase(template.app.data);
}

/** Puts a running app back to the template's state. */
export async function resetToTemplate(template, app) {
  await app.data.replaceRows(template.rows);
  for (const file of await app.data.files()) await app.data.remove(file);
  for (const name of readdirSync(app.folder).filter((one) => !KEPT_FILES.test(one)))
    rmSync(path.join(app.folder, name), { recursive: true, force: true, maxRetries: 5 });
}

export async function removeTemplates() {
  for (const template of templates.values()) await (await template).app.destroy();
  templates.clear();
}
