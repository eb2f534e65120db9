// The pages cut their requests to what the server takes.
export const MOST_CALLS_IN_BATCH = 20;
export const MOST_CHANGES_AT_ONCE = 200;
