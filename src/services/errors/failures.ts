import { Refusal, badRequest, errorCode, errorMessage, isRefusal, unavailable } from "@/domain/errors/errors";
import { log } from "@/infra/log";

// Error codes from the OS, SQLite, PostgreSQL and Prisma. Drivers report some failures only as message text.
const DISK_FULL = /\b(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|53100)\b|disk is full/;
const UNAVAILABLE = [
  /\b(EIO|EROFS|EACCES|EPERM|EMFILE|ENOTDIR|EEXIST|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)\b/,
  /\bSQLITE_(BUSY|IOERR|CANTOPEN|READONLY)|database is locked|disk I\/O error/,
  /\b(08[0P]0\d|25006|25P03|53[0-4]00|55P03|57P0\d|58030)\b|Connection terminated|connection error|not queryable|timeout exceeded|read timeout/,
  /\bP(100[0-38]|1017|2024|2028|2037)\b|DatabaseNotReachable|Can't reach database|ConnectionClosed|closed the connection|SocketTimeout|TooManyConnections/,
];
/** PostgreSQL rejects NUL characters in text. */
const BAD_CHARACTER = /\b(22021|22P05)\b/;

function describe(error: unknown, depth = 0): string {
  if (!(error instanceof Error) || depth > 3)
    return typeof error === "object" && depth <= 3 ? JSON.stringify(error) : "";
  const meta = "meta" in error ? JSON.stringify(error.meta) : "";
  return `${errorCode(error)} ${errorMessage(error)} ${meta} ${describe(error.cause, depth + 1)}`;
}

function refusalFor(error: unknown): Refusal | undefined {
  if (isRefusal(error)) return error;
  const cause = describe(error);
  if (DISK_FULL.test(cause)) return new Refusal(507, "disk_full", "The server's disk is full. Nothing was saved.");
  if (UNAVAILABLE.some((pattern) => pattern.test(cause))) return unavailable("The server's storage");
  return BAD_CHARACTER.test(cause) ? badRequest("bad_text", "The request holds a NUL character.") : undefined;
}

/** Whether the error means that the database or the file store is down or full. */
export const isOutage = (error: unknown) => ["unavailable", "disk_full"].includes(refusalFor(error)?.code ?? "");

/** Turns any error into a response for the caller. An unexpected error's text is logged, never returned. */
export function explainFailure(error: unknown, requestId: string | null): Refusal {
  if (!isRefusal(error) || error.status >= 500) log().error({ err: error, requestId }, "request failed");
  return (
    refusalFor(error) ??
    new Refusal(500, "internal", `Something went wrong on the server. Its log names request ${requestId}.`)
  );
}
