import type { Db } from "./client";

type Value = string | number | bigint;

/** A piece of SQL with its values kept apart. Prisma's own is recognised by class, which two bundles do not share. */
export interface Sql {
  text: string;
  values: Value[];
}

/** Text that the code chose, never the user. */
export const raw = (text: string): Sql => ({ text, values: [] });

const asSql = (part: Sql | Value): Sql => (typeof part === "object" ? part : { text: "?", values: [part] });

export function sql(texts: TemplateStringsArray, ...parts: (Sql | Value)[]): Sql {
  const pieces = parts.map(asSql);
  return {
    text: texts.map((text, index) => text + (pieces[index]?.text ?? "")).join(""),
    values: pieces.flatMap((piece) => piece.values),
  };
}

export function join(parts: (Sql | Value)[], separator = ", "): Sql {
  const pieces = parts.map(asSql);
  return { text: pieces.map((piece) => piece.text).join(separator), values: pieces.flatMap((piece) => piece.values) };
}

export const rowsOf = <Row>(db: Db, query: Sql) => db.$queryRawUnsafe<Row[]>(query.text, ...query.values);
