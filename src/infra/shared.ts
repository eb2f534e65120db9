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
