// Hand-written SQL goes straight to the driver, on the connections that Prisma uses. A write holds the lock through
// each of its statements, and Prisma's work and PostgreSQL's planning would take longer than running them.
import pg from "pg";

const MAX_PREPARED = 300;
/** A statement with more values contains a list, so its text is rarely reused. */
const MAX_PREPARED_VALUES = 40;

const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, BigInt);
// Times are stored in UTC. The driver would read and write them as local ones.
types.setTypeParser(pg.types.builtins.TIMESTAMP, (text) => new Date(`${text.replace(" ", "T")}Z`));

export function queryOf(text: string, values: unknown[]): pg.QueryConfig {
  let count = 0;
  return {
    text: text.replaceAll("?", () => `$${++count}`),
    values: values.map((value) => (value instanceof Date ? value.toISOString() : value)),
    types,
  };
}

/** Returns a function that runs a statement in the transaction that is open on the pool's one connection. */
export function transactionQueries(pool: pg.Pool) {
  let open: pg.PoolClient | undefined;
  pool.on("acquire", (client) => (open = client)).on("release", () => (open = undefined));
  const names = new Map<string, string>();
  function nameOf(text: string, { length }: unknown[]): string | undefined {
    if (length <= MAX_PREPARED_VALUES && names.size < MAX_PREPARED && !names.has(text))
      names.set(text, `chitbook_${names.size}`);
    return names.get(text);
  }
  return async (text: string, values: unknown[]) => {
    // After an aborted transaction, each further statement would commit by itself.
    if (open?.getTransactionStatus() === "I" || !open)
      throw new Error("Connection terminated: the transaction has ended.");
    return open.query({ ...queryOf(text, values), name: nameOf(text, values) });
  };
}
