// The server sets these on every request, over anything that the client sent under these names.
export const REQUEST_ID = "x-request-id";
export const CLIENT_ADDRESS = "x-chitbook-address";
export const REQUEST_PATH = "x-chitbook-path";

export const addressOf = (headers: Headers) => headers.get(CLIENT_ADDRESS) ?? "unknown";

/** Next.js drops a handler's Content-Length. The server puts it back from this header. */
export const BODY_LENGTH = "x-chitbook-length";
