import { namesIn, ratesNamed } from "@/domain/allowances/rates";
import type { Actor } from "@/domain/people/actor";
import type { Viewer } from "@/domain/people/viewer";
import { read } from "@/infra/db/client";
import { canSendMail } from "@/infra/mail";
import { settings } from "@/infra/settings";
import { companyOf } from "../company/company";
import { namesOf } from "./list";

/** Falls back to the IMAP user name, which is usually the mailbox's address. */
function receiptsAddress(): string | null {
  const { RECEIPTS_ADDRESS, IMAP_URL } = settings();
  const user = IMAP_URL && decodeURIComponent(new URL(IMAP_URL).username);
  return RECEIPTS_ADDRESS ?? (user === undefined ? null : user.includes("@") ? user : "");
}

export async function viewerOf(actor: Actor): Promise<Viewer> {
  const company = await companyOf(read());
  const { APP_NAME, MAX_UPLOAD_BYTES, ALLOWED_CONTENT_TYPES } = settings();
  const mileage = company.mileage_rates.toSorted((a, b) => a.from.localeCompare(b.from));
  return {
    ...{ ...actor, session: undefined },
    appName: APP_NAME,
    companyName: company.company_name,
    homeCurrency: company.home_currency,
    categories: company.categories,
    projects: company.projects,
    tracksTax: company.track_tax,
    hasCompanyCards: company.company_cards,
    vehicles: namesIn(mileage.map(({ vehicle }) => vehicle)).map((name) => ({
      name,
      unit: ratesNamed(mileage, ({ vehicle }) => vehicle, name).at(-1)?.unit ?? "",
    })),
    places: namesIn(company.per_diem_rates.map(({ place }) => place)),
    allowSelfApproval: company.allow_self_approval,
    hasManagerSteps: company.manager_approval,
    approvesAutomatically: company.auto_approve_below !== null,
    assisted: actor.duties ? await namesOf(read(), actor.duties.assists) : [],
    sendsMail: canSendMail(),
    receiptsAddress: receiptsAddress(),
    maxUploadBytes: MAX_UPLOAD_BYTES,
    fileTypes: ALLOWED_CONTENT_TYPES,
  };
}
