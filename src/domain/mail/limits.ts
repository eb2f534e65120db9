/** Most mail servers accept no more than this, and by default neither does the virus scanner. */
export const MAX_MAIL_BYTES = 25 * 1024 * 1024;

/** Counts the attachments and images of one message, including those of nested messages. */
export const MAX_MAIL_PARTS = 100;

/** How deeply messages may be nested. */
export const MAX_MAIL_DEPTH = 5;

/** A mail's text is truncated to this length for reading and rendering. */
export const MAX_MAIL_CHARACTERS = 30_000;
