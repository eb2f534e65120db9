const values = ((globalThis as { chitbook?: Map<string, unknown> }).chitbook ??= new Map());

/**
 * One value for the whole process. The server and Next.js load separate copies of each module,
 * so a module variable would give two database writers, two queues and two rate limits.
 */
export function shared<Value>(name: string, create: () => Value): Value {
  if (!values.has(name)) values.set(name, create());
  return values.get(name) as Value;
}

/** The folder that holds the build and the migrations. The command line sets it before anything asks. */
export const installRoot = (root = process.cwd()) => shared("installRoot", () => root);

/** A part that is chosen and opened at start, as the database is. Code that uses it need not load its driver. */
export function slot<Value>(name: string) {
  return {
    set: (value: Value) => void values.set(name, value),
    get: () =>
      shared<Value>(name, () => {
        throw new Error(`The ${name} is not open.`);
      }),
  };
}

/** When each request that this process is answering began. */
export const openRequests = () => shared("open requests", () => new Set<{ started: number }>());
