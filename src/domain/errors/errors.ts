import type { RefusalCode } from "./codes";

export type FieldErrors = Record<string, string>;

export interface ErrorBody {
  detail: string;
  code: string;
  fields: FieldErrors;
}

const BRAND = Symbol.for("chitbook.refusal");

/** An expected error with an HTTP status. Its message is shown to the caller. */
export class Refusal extends Error {
  readonly [BRAND] = true;

  constructor(
    readonly status: number,
    readonly code: RefusalCode,
    detail: string,
    readonly fields: FieldErrors = {},
    readonly headers: Record<string, string> = {},
  ) {
    super(detail);
  }

  get body(): ErrorBody {
    return { detail: this.message, code: this.code, fields: this.fields };
  }
}

/** `instanceof` would fail: the server and the pages are separate bundles, each with its own copy of the class. */
export function isRefusal(error: unknown): error is Refusal {
  return error instanceof Error && BRAND in error;
}

export const badRequest = (code: RefusalCode, detail: string, fields?: FieldErrors) =>
  new Refusal(400, code, detail, fields);

export const unauthorized = (detail: string) => new Refusal(401, "unauthorized", detail);

export const forbidden = (detail: string, code: RefusalCode = "forbidden") => new Refusal(403, code, detail);

export const notFound = (subject: string) => new Refusal(404, "not_found", `There is no such ${subject}.`);

export const conflict = (code: RefusalCode, detail: string, fields?: FieldErrors) =>
  new Refusal(409, code, detail, fields);

export const tooLarge = (detail: string, fields?: FieldErrors) => new Refusal(413, "too_large", detail, fields);

export function invalid(fields: FieldErrors, code: RefusalCode = "invalid") {
  const detail = Object.entries(fields).map(([name, why]) => `${name}: ${why}`);
  return new Refusal(422, code, detail.join(" "), fields);
}

export function tooMany(detail: string, waitSeconds: number) {
  return new Refusal(429, "rate_limited", detail, {}, { "Retry-After": String(Math.max(1, Math.ceil(waitSeconds))) });
}

export const unavailable = (what: string, code: RefusalCode = "unavailable") =>
  new Refusal(503, code, `${what} is not answering. Try again in a moment.`, {}, { "Retry-After": "5" });

/** The `code` of a system or driver error, such as `ENOENT`. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

export const errorMessage = (error: unknown) => (error instanceof Error ? error.message : String(error));
