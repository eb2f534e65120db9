// Loaded with --import, it moves a process's clock ahead by CLOCK_DAYS.
const ahead = Number(process.env.CLOCK_DAYS) * 86_400_000;
const now = () => Real.now() + ahead;
const Real = Date;

globalThis.Date = new Proxy(Real, {
  construct: (target, given) => new target(...(given.length > 0 ? given : [now()])),
  get: (target, name) => (name === "now" ? now : target[name]),
});
