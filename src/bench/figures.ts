export const report = (name: string, value: string) => console.log(name.padEnd(46), value);

export const percentile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(values.length * share)] ?? NaN;

export const ms = (value: number) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;

export const seconds = (value: number) => `${(value / 1000).toFixed(1)} s`;

export async function timed(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now();
  await work();
  return performance.now() - started;
}
