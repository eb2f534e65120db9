import type { Actor } from "./actor";
import { can } from "./permissions";
import type { FileType } from "../files/file-types";

/** Who is signed in, and what the pages need to know of their company. */
export interface Viewer extends Omit<Actor, "session"> {
  appName: string;
  companyName: string;
  homeCurrency: string;
  categories: string[];
  projects: string[];
  tracksTax: boolean;
  hasCompanyCards: boolean;
  vehicles: { name: string; unit: string }[];
  places: string[];
  allowSelfApproval: boolean;
  hasManagerSteps: boolean;
  approvesAutomatically: boolean;
  /** The people whose assistant the viewer is. */
  assisted: { employee_id: string; name: string }[];
  sendsMail: boolean;
  /** Null if inbound mail is disabled, and empty if its address is unknown. */
  receiptsAddress: string | null;
  maxUploadBytes: number;
  fileTypes: FileType[];
}

export function homeOf(actor: Actor): string {
  if (actor.lacksSecondFactor) return "/account";
  if (can(actor, "manage:company")) return "/admin";
  return can(actor, "decide:expenses") ? "/review" : "/upload";
}
