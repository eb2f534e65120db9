import pino from "pino";
import { settings } from "./settings";
import { shared } from "./shared";

/** JSON lines on standard error, which leaves standard output to a command's result. */
export const log = () =>
  shared("log", () =>
    pino(
      {
        level: settings().LOG_LEVEL,
        base: null,
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      process.stderr,
    ),
  );
