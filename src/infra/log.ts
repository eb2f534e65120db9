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

/** Logs JSON lines to stderr, which leaves stdout free for a command's output. */
export const log = () =>
  shared("log", () =>
    pino(
      {
        level: settings().LOG_LEVEL,
        base: null,
        // Log only known fields: a driver's error can carry its client or request, with passwords and signatures.
        serializers: { err: plainError },
        timestamp: pino.stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      process.stderr,
    ),
  );
