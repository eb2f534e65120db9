const values = ((globalThis as { chitbook?: Map<string, unknown> }).chitbook ??= new Map());

/**
 * Returns a process-wide singleton. The server and Next.js load separate copies of each module, so a module variable
 * would create two database writers, two queues and two rate limiters.
 */
export function shared<Value>(name: string, create: () => Value): Value {
  if (!values.has(name)) values.set(name, create());
  return values.get(name) as Value;
}

/** The folder that holds the build and the migrations. The first call fixes it, so entry points set it at startup. */
export const installRoot = (root = process.cwd()) => shared("installRoot", () => root);

/** Holds a service that is set at startup, such as the database, so that its users need not import its driver. */
export function slot<Value>(name: string) {
  return {
    set: (value: Value) => void values.set(name, value),
    get: () =>
      shared<Value>(name, () => {
        throw new Error(`The ${name} is not open.`);
      }),
  };
}

/** The start times of the requests that this process is handling. */
export const openRequests = () => shared("open requests", () => new Set<{ started: number }>());
