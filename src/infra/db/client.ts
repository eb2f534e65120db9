import { setImmediate, setTimeout } from "node:timers/promises";
import { slot } from "../shared";
import type { Prisma, PrismaClient } from "./generated/client";

/** Either connection, for code that reads both inside and outside a transaction. */
export type Db = Prisma.TransactionClient;

/**
 * A query on a SQLite client joins whatever transaction is open there.
 * So reads have a client that cannot write, and the writing one is reachable only inside a transaction.
 */
export interface Connections {
  reader: PrismaClient;
  writer: PrismaClient;
  /** A statement that takes the one write lock until the transaction ends. */
  lock: string;
  /** Hand-written SQL, on the connection that `db` stands for. Its values are marked with "?". */
  rows: (db: Db, text: string, values: unknown[]) => Promise<Record<string, unknown>[]>;
  /** Returns the number of rows changed. */
  run: (tx: Db, text: string, values: unknown[]) => Promise<number>;
  /** Rows with the same columns. */
  insert: (tx: Db, table: string, rows: Record<string, unknown>[]) => Promise<void>;
  /** Maintenance that runs between commits. */
  tidy?: () => void;
}

type Outcome = PromiseSettledResult<unknown>;

interface Waiting {
  work: (tx: Db) => Promise<unknown>;
  settle: (outcome: Outcome) => void;
}

const TIMEOUTS = { maxWait: 120_000, timeout: 120_000 };
const MAX_IN_ONE_COMMIT = 32;
const GATHER_MS = 4;
const LONG_MS = 40;

const database = slot<
  Connections & { waiting: Waiting[]; draining?: Promise<void>; wasShared?: boolean; openedAt?: number }
>("database");

export const useConnections = (connections: Connections) => database.set({ ...connections, waiting: [] });

export const driver = (): Connections => database.get();

/** Reads what is committed. */
export const read = (): Db => database.get().reader;

/** If the savepoint itself fails, as when a full disk has ended the transaction, the error fails the whole commit. */
async function runAlone(tx: Db, { work }: Waiting): Promise<Outcome> {
  await driver().run(tx, "SAVEPOINT work", []);
  try {
    const value = await work(tx);
    await driver().run(tx, "RELEASE work", []);
    return { status: "fulfilled", value };
  } catch (reason) {
    await driver()
      .run(tx, "ROLLBACK TO work", [])
      .catch(() => Promise.reject(reason as Error));
    return { status: "rejected", reason };
  }
}

async function commit(group: Waiting[]): Promise<Outcome[]> {
  const { writer, lock } = database.get();
  return writer.$transaction(async (tx) => {
    await driver().run(tx, lock, []);
    const outcomes: Outcome[] = [];
    for (const one of group)
      outcomes.push(group.length > 1 ? await runAlone(tx, one) : { status: "fulfilled", value: await one.work(tx) });
    return outcomes;
  }, TIMEOUTS);
}

async function drain(): Promise<void> {
  const state = database.get();
  do {
    // Lets other requests join in: the SQLite driver never yields by itself. A lone writer does not wait.
    await (state.wasShared ? setTimeout(GATHER_MS) : setImmediate());
    const group = state.waiting.splice(0, MAX_IN_ONE_COMMIT);
    state.wasShared = group.length > 1;
    state.openedAt = performance.now();
    const outcomes = await commit(group).catch((reason: unknown) =>
      group.map((): Outcome => ({ status: "rejected", reason })),
    );
    state.openedAt = undefined;
    outcomes.forEach((outcome, place) => group[place]?.settle(outcome));
    await setImmediate();
    state.tidy?.();
  } while (state.waiting.length > 0);
  state.draining = undefined;
}

/**
 * Runs `work` all or nothing, synced to disk before it returns. No other write runs meanwhile, in any process.
 * Writes that wait together share one commit, and still succeed or fail alone.
 */
export async function write<Result>(work: (tx: Db) => Promise<Result>): Promise<Result> {
  const state = database.get();
  const outcome = await new Promise<Outcome>((settle) => {
    state.waiting.push({ work, settle });
    state.draining ??= drain();
  });
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value as Result;
}

/** One transaction without a time limit, for a command with exclusive access to the data. */
export async function writeAtLength<Result>(work: (tx: Db) => Promise<Result>): Promise<Result> {
  await afterQueuedWrites();
  const { writer, lock } = database.get();
  return writer.$transaction(
    (tx) =>
      driver()
        .run(tx, lock, [])
        .then(() => work(tx)),
    { ...TIMEOUTS, timeout: 2 ** 31 - 1 },
  );
}

/** Whether a transaction has been open for longer than an upload's would be. */
export const isInLongTransaction = () => performance.now() - (database.get().openedAt ?? Infinity) > LONG_MS;

/** Resolves when no write is open or waiting. */
export const afterQueuedWrites = async () => database.get().draining;

export async function closeDatabase(): Promise<void> {
  await afterQueuedWrites();
  await database.get().reader.$disconnect();
  await database.get().writer.$disconnect();
}
