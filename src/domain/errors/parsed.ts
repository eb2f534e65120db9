/** A parser's result: the value, or an error message. */
export type Parsed<T> = { ok: true; value: T } | { ok: false; why: string };

export const accept = <T>(value: T): Parsed<T> => ({ ok: true, value });

export const refuse = (why: string): Parsed<never> => ({ ok: false, why });
