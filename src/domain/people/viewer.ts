import type { Actor } from "./actor";
import { can } from "./permissions";
import type { FileType } from "../files/file-types";

/** Who is signed in, and what the pages need to know of their company. */
export interface Viewer extends Actor {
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
  maxUploadBytes: number;
  fileTypes: FileType[];
}

export function homeOf(actor: Actor): string {
  if (can(actor, "manage:company")) return "/admin";
  return can(actor, "decide:expenses") ? "/review" : "/upload";
}
