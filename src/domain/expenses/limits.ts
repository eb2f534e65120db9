// The pages import these to keep their requests within the server's limits.
export const MAX_CALLS_IN_BATCH = 20;
export const MAX_CHANGES_AT_ONCE = 200;
export const MAX_FILES = 10;
export const MAX_LINES = 50;
