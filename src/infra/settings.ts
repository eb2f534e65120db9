import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { z } from "zod";
import { fieldErrorsOf } from "@/domain/fields";
import { ALL_FILE_TYPES, fileTypeNamed } from "@/domain/file-types";
import { shared } from "./shared";

const whole = (least: number, most: number) => {
  const why = `must be a whole number from ${least} to ${most}`;
  return z.string().regex(/^\d+$/, why).transform(Number).pipe(z.number().min(least, why).max(most, why));
};

const origin = z
  .url({ protocol: /^https?$/, error: "must be an address such as https://receipts.example.com", abort: true })
  .refine((url) => new URL(url).pathname === "/", "must have no path: Chitbook is served at the root of its host")
  .transform((url) => new URL(url).origin);

const SQLITE_URL = /^(?:sqlite:\/\/\/|file:(?:\/\/(?=\/))?)([^?]+)(?:\?.*)?$/;
const sqliteFile = z
  .string()
  .refine(
    (url) => SQLITE_URL.test(url) && !url.includes(":memory:"),
    "must name a SQLite file, as file:./receipts.db does",
  )
  .transform((url) => url.replace(SQLITE_URL, "$1"));

const fileTypes = z
  .string()
  .transform((list) =>
    list
      .toLowerCase()
      .split(/[,\s]+/)
      .filter(Boolean)
      .map(fileTypeNamed),
  )
  .pipe(z.array(z.enum(ALL_FILE_TYPES, `may list only ${ALL_FILE_TYPES.join(", ")}`)).min(1, "must list a type"));

// Ignoring one of these would leave an operator relying on something that is not happening.
const unsupported = z.never("is not supported by this version").optional();

const schema = z.object({
  HOST: z
    .string()
    .regex(/^[\w.:-]+$/, "must be a host name or an IP address")
    .default("127.0.0.1"),
  PORT: whole(1, 65535).default(3000),
  APP_URL: origin.optional(),
  APP_NAME: z.string().max(60, "can have at most 60 characters").default("Chitbook"),
  DATA_DIR: z.string().default("./data"),
  DATABASE_URL: sqliteFile.optional(),
  UPLOAD_DIR: z
    .string()
    .refine((dir) => !dir.includes("://"), "must be a folder")
    .optional(),
  API_KEY: z
    .string()
    .regex(/^[ -~]+$/, "must be ASCII, to fit in a header")
    .optional(),
  AUTH_SECRET: z.string().min(16, "needs at least 16 characters").optional(),
  MAX_UPLOAD_BYTES: whole(1, 2 ** 30).default(5_242_880),
  ALLOWED_CONTENT_TYPES: fileTypes.default(ALL_FILE_TYPES),
  WORKERS: whole(0, 64).default(1),
  RATE_LIMIT: whole(0, 1e9).default(6000),
  TRUST_PROXY: whole(0, 10).default(0),
  LOG_LEVEL: z.enum(["debug", "info", "warn", "error"], "must be debug, info, warn or error").default("info"),
  CLAMD_URL: unsupported,
  SMTP_URL: z
    .url({ protocol: /^smtps?$/, error: "must be an address such as smtps://user:password@mail.example.com" })
    .optional(),
  MAIL_FROM: z
    .string()
    .regex(/^([^<>\r\n]*<[^\s@<>]+@[^\s@<>]+>|[^\s@<>]+@[^\s@<>]+)$/, "must be an e-mail address")
    .optional(),
  DIGEST_HOUR: whole(0, 23).default(7),
  ECB_URL: z
    .url({ protocol: /^https?$/, error: "must be an http or https address" })
    .default("https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist-90d.xml"),
  OIDC_ISSUER: unsupported,
});

export function parseSettings(source: Record<string, string | undefined>) {
  const given = Object.entries(source).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const result = schema.safeParse(Object.fromEntries(given));
  if (!result.success) {
    const faults = Object.entries(fieldErrorsOf(result.error)).map(([name, why]) => `${name} ${why}`);
    throw new Error(`Bad setting: ${faults.join("; ")}.`);
  }
  const { DATA_DIR, DATABASE_URL, UPLOAD_DIR, APP_URL, ...rest } = result.data;
  const reachable = ["0.0.0.0", "::"].includes(rest.HOST) ? "localhost" : rest.HOST;
  return {
    ...rest,
    APP_URL: APP_URL ?? `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${rest.PORT}`,
    DATA_DIR: path.resolve(DATA_DIR),
    DATABASE_FILE: path.resolve(DATABASE_URL ?? path.join(DATA_DIR, "chitbook.db")),
    UPLOAD_DIR: path.resolve(UPLOAD_DIR ?? path.join(DATA_DIR, "receipts")),
  };
}

/** Windows editors and shells save text with a byte-order mark, or as UTF-16. */
export function parseEnvFile(bytes: Uint8Array) {
  return parseEnv(new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes));
}

export const settings = () =>
  shared("settings", () =>
    parseSettings({ ...(existsSync(".env") && parseEnvFile(readFileSync(".env"))), ...process.env }),
  );

/** Next.js and next-auth take their settings from the environment alone. */
export function configureFrameworks(mode: "production" | "development"): void {
  Object.assign(process.env, { NODE_ENV: mode, NEXT_TELEMETRY_DISABLED: "1", NEXTAUTH_URL: settings().APP_URL });
}
