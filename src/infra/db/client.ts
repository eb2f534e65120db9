import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { settings } from "../settings";
import { shared } from "../shared";
import { PrismaClient, type Prisma } from "./generated/client";

/** Either connection, for code that reads both inside and outside a transaction. */
export type Db = Prisma.TransactionClient;

const BUSY_TIMEOUT_MS = 10_000;
const TRANSACTION_TIMEOUT_MS = 120_000;

/** Sets its pragmas on every connection that Prisma opens: SQLite forgets them when one closes. */
class Connection extends PrismaBetterSqlite3 {
  constructor(private readonly pragmas: string) {
    super({ url: `file:${settings().DATABASE_FILE}`, timeout: BUSY_TIMEOUT_MS }, { timestampFormat: "unixepoch-ms" });
  }

  override async connect() {
    const connection = await super.connect();
    await connection.executeScript(this.pragmas);
    return connection;
  }
}

// A client is one connection, and a query on it joins whatever transaction is open there.
// So reads have a client that cannot write, and the writing one is reachable only inside a transaction.
const connections = () =>
  shared("database", () => ({
    reader: new PrismaClient({ adapter: new Connection("PRAGMA query_only = ON") }),
    writer: new PrismaClient({ adapter: new Connection("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON") }),
    queue: Promise.resolve<unknown>(undefined),
  }));

/** Reads what is committed. */
export const read = (): Db => connections().reader;

/** Runs `work` as one transaction, synced to disk before it returns. No other write runs meanwhile, in any process. */
export function write<Result>(work: (tx: Db) => Promise<Result>): Promise<Result> {
  const state = connections();
  const result = state.queue.then(() =>
    state.writer.$transaction(
      async (tx) => {
        // The adapter sends a plain BEGIN. Without the lock from the start, a read followed by a write fails
        // at once when another process has committed between them.
        await tx.$executeRawUnsafe(`DELETE FROM "Company" WHERE 0`);
        return work(tx);
      },
      { maxWait: TRANSACTION_TIMEOUT_MS, timeout: TRANSACTION_TIMEOUT_MS },
    ),
  );
  state.queue = result.catch(() => undefined);
  return result;
}

/** Resolves when the open transaction, and those waiting now, have ended. */
export const afterQueuedWrites = () => connections().queue;

export async function closeDatabase(): Promise<void> {
  const { reader, writer, queue } = connections();
  await queue;
  await reader.$disconnect();
  await writer.$disconnect();
}
