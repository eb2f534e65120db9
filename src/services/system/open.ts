import { mkdirSync } from "node:fs";
import path from "node:path";
import { DEFAULT_CATEGORIES } from "@/domain/company";
import { closeDatabase, read, write } from "@/infra/db/client";
import { migrate } from "@/infra/db/migrate";
import { settings } from "@/infra/settings";
import { installRoot } from "@/infra/shared";
import { COMPANY, companyOf } from "../company/settings";

/** Makes the data folder ready: the first step of every command that uses it. */
export async function openData(): Promise<void> {
  const { DATA_DIR, DATABASE_FILE, UPLOAD_DIR } = settings();
  for (const folder of [DATA_DIR, UPLOAD_DIR]) mkdirSync(folder, { recursive: true, mode: 0o700 });
  migrate(DATABASE_FILE, path.join(installRoot(), "prisma", "migrations"));

  if (!(await read().company.findUnique({ where: COMPANY }))) {
    const create = {
      ...COMPANY,
      name: "",
      homeCurrency: "USD",
      allowSelfApproval: false,
      categories: JSON.stringify(DEFAULT_CATEGORIES),
    };
    await write((tx) => tx.company.upsert({ where: COMPANY, create, update: {} }));
  }
  // Decrypts, so that a wrong secret stops the start and not a later request.
  await companyOf(read());
}

export const closeData = closeDatabase;
