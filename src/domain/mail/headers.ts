/** A mail header, with its name in lower case. Lists of headers are in message order, topmost first. */
export interface Header {
  key: string;
  value: string;
}

const valuesOf = (headers: Header[], name: string) =>
  headers.filter(({ key }) => key === name).map(({ value }) => value.trim());

/** Strips comments and defuses quoted strings, since a sender could forge a result inside either. */
function withoutComments(value: string): string {
  let plain = "";
  let depth = 0;
  for (const [piece] of value.matchAll(/\\.|"(?:[^"\\]|\\.)*"|[^]/g)) {
    if (piece === "(") depth++;
    else if (piece === ")") depth = Math.max(0, depth - 1);
    else if (depth === 0) plain += piece.replaceAll(/[";]/g, piece.length > 1 ? "" : "$&");
  }
  return plain;
}

/** Trusts only the topmost result from the operator's own server, since a sender can forge the headers below it. */
export function failsDmarc(headers: Header[], authservId: string | undefined): boolean {
  const [, ...results] =
    valuesOf(headers, "authentication-results")
      .map((value) => withoutComments(value).toLowerCase().split(";"))
      .find(([id = ""]) => id.trim().split(/\s/)[0] === authservId?.toLowerCase()) ?? [];
  return results.some((result) => /^\s*dmarc\s*=\s*fail\b/.test(result));
}

const has = (headers: Header[], name: string, pattern: RegExp) =>
  valuesOf(headers, name).some((value) => pattern.test(value));

/** An out-of-office note, a bounce or a read notification. */
export const isAutomaticReply = (headers: Header[]) =>
  has(headers, "auto-submitted", /^auto-(?:replied|notified)/i) ||
  has(headers, "content-type", /^multipart\/report/i) ||
  has(headers, "precedence", /^auto.?reply/i) ||
  has(headers, "return-path", /^<>$/) ||
  headers.some(({ key }) => key === "x-autoreply" || key === "x-autorespond");

/** Replying to automated mail could start a mail loop (RFC 3834). */
export const isFromProgram = (headers: Header[]) =>
  has(headers, "auto-submitted", /^(?!no\b)/i) ||
  has(headers, "precedence", /^(?:bulk|junk|list)/i) ||
  has(headers, "list-id", /./);
