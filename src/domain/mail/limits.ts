/** Most mail servers take no more, and nor does the virus scanner by default. */
export const MAX_MAIL_BYTES = 25 * 1024 * 1024;

/** Attachments and pictures in one message, those of the mails inside it included. */
export const MAX_MAIL_PARTS = 100;

/** How deep mails may lie inside mails. */
export const MAX_MAIL_DEPTH = 5;

/** A mail's text is read and drawn up to this length. */
export const MAX_MAIL_CHARACTERS = 30_000;
