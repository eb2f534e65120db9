import { Refusal, errorCode, errorMessage, isRefusal } from "@/domain/errors";
import { log } from "@/infra/log";

const DISK_FULL = /\b(ENOSPC|EDQUOT|SQLITE_FULL)\b|disk is full/;
const UNAVAILABLE =
  /\b(EIO|EROFS|EACCES|EPERM|EMFILE|ENOTDIR|EEXIST|P1008|P2028|SQLITE_(BUSY|IOERR|CANTOPEN|READONLY)\w*)\b|database is locked|disk I\/O error/;

/** What to tell the caller about any error. The unexpected ones are logged, and their text stays in the log. */
export function explainFailure(error: unknown, requestId: string | null): Refusal {
  if (isRefusal(error)) return error;
  log().error({ err: error, requestId }, "request failed");
  const cause = `${errorCode(error)} ${errorMessage(error)}`;
  if (DISK_FULL.test(cause)) return new Refusal(507, "disk_full", "The server's disk is full. Nothing was saved.");
  if (UNAVAILABLE.test(cause)) {
    const detail = "The server's storage is not answering. Try again in a moment.";
    return new Refusal(503, "unavailable", detail, {}, { "Retry-After": "5" });
  }
  return new Refusal(500, "internal", `Something went wrong on the server. Its log names request ${requestId}.`);
}
