import pino from "pino";
import { errorCode } from "@/domain/errors/errors";
import { settings } from "./settings";
import { shared } from "./shared";

function plainError(error: unknown, depth = 0): object | undefined {
  if (!(error instanceof Error) || depth > 3) return depth === 0 ? { message: String(error) } : undefined;
  return {
    type: error.name,
    code: errorCode(error),
    message: error.message,
    stack: error.stack,
    cause: plainError(error.cause, depth + 1),
  };
}

/** JSON lines on standard error, which leaves standard output to a command's result. */
export const log = () =>
  shared("log", () =>
    pino(
      {
        level: settings().LOG_LEVEL,
        base: null,
        // A driver's error carries its client or request, and with them passwords and signatures.
        serializers: { err: plainError },
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      process.stderr,
    ),
  );
