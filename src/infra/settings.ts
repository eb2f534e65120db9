import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { z } from "zod";
import { fieldErrorsOf } from "@/domain/text/fields";
import { ALL_FILE_TYPES, fileTypeNamed } from "@/domain/files/file-types";
import { shared } from "./shared";

const integerBetween = (least: number, most: number) => {
  const why = `must be a whole number from ${least} to ${most}`;
  return z.string().regex(/^\d+$/, why).transform(Number).pipe(z.number().min(least, why).max(most, why));
};

const origin = z
  .url({ protocol: /^https?$/, error: "must be an address such as https://receipts.example.com", abort: true })
  .refine((url) => new URL(url).pathname === "/", "must have no path: Chitbook is served at the root of its host")
  .transform((url) => new URL(url).origin);

const SQLITE_URL = /^(?:sqlite:\/\/\/|file:(?:\/\/(?=\/))?)([^?]+)(?:\?.*)?$/;
const POSTGRES_URL = /^postgres(ql)?:\/\//;
const databaseUrl = z
  .string()
  .refine(
    (url) => POSTGRES_URL.test(url) || (SQLITE_URL.test(url) && !url.includes(":memory:")),
    "must be a SQLite file, as file:./receipts.db, or a postgres:// address",
  );

const S3_URL = /^s3:\/\/([a-z\d][a-z\d._-]+)(?:\/(.*?)\/*)?$/;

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

const webAddress = z.url({ protocol: /^https?$/, error: "must be an http or https address" });

const schema = z.object({
  HOST: z
    .string()
    .regex(/^[\w.:-]+$/, "must be a host name or an IP address")
    .default("127.0.0.1"),
  PORT: integerBetween(1, 65535).default(3000),
  APP_URL: origin.optional(),
  APP_NAME: z.string().max(60, "can have at most 60 characters").default("Chitbook"),
  DATA_DIR: z.string().default("./data"),
  DATABASE_URL: databaseUrl.optional(),
  UPLOAD_DIR: z
    .string()
    .refine((dir) => !dir.includes("://") || S3_URL.test(dir), "must be a folder or s3://bucket/prefix")
    .optional(),
  S3_SIGNED_URLS: z.stringbool("must be true or false").default(true),
  API_KEY: z
    .string()
    .regex(/^[ -~]+$/, "must be ASCII, to fit in a header")
    .optional(),
  AUTH_SECRET: z.string().min(16, "needs at least 16 characters").optional(),
  NEW_AUTH_SECRET: z.string().min(16, "needs at least 16 characters").optional(),
  MAX_UPLOAD_BYTES: integerBetween(1, 2 ** 30).default(5_242_880),
  ALLOWED_CONTENT_TYPES: fileTypes.default(ALL_FILE_TYPES),
  WORKERS: integerBetween(0, 64).default(1),
  RATE_LIMIT: integerBetween(0, 1e9).default(6000),
  TRUST_PROXY: integerBetween(0, 10).default(0),
  LOG_LEVEL: z.enum(["debug", "info", "warn", "error"], "must be debug, info, warn or error").default("info"),
  CLAMD_URL: z
    .string()
    .regex(/^(tcp:\/\/[^/\s]+\/?|(unix:(\/\/)?)?\.?\/.+)$/, "must be tcp://host:port or the path of a socket")
    .optional(),
  SMTP_URL: z
    .url({ protocol: /^smtps?$/, error: "must be an address such as smtps://user:password@mail.example.com" })
    .optional(),
  MAIL_FROM: z
    .string()
    .regex(/^([^<>\r\n]*<[^\s@<>]+@[^\s@<>]+>|[^\s@<>]+@[^\s@<>]+)$/, "must be an e-mail address")
    .optional(),
  IMAP_URL: z
    .url({ protocol: /^imaps?$/, error: "must be an address such as imaps://user:password@mail.example.com/INBOX" })
    .optional(),
  MAIL_AUTHSERV_ID: z.string().optional(),
  RECEIPTS_ADDRESS: z.email("must be an e-mail address").optional(),
  DIGEST_HOUR: integerBetween(0, 23).default(7),
  ECB_URL: webAddress.default("https://www.ecb.europa.eu/stats/eurofxref/eurofxref-hist-90d.xml"),
  OIDC_ISSUER: webAddress.optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
});

export function parseSettings(source: Record<string, string | undefined>) {
  const given = Object.entries(source).flatMap(([name, value]) => (value?.trim() ? [[name, value.trim()]] : []));
  const result = schema.safeParse(Object.fromEntries(given));
  if (!result.success) {
    const faults = Object.entries(fieldErrorsOf(result.error)).map(([name, why]) => `${name} ${why}`);
    throw new Error(`Bad setting: ${faults.join("; ")}.`);
  }
  const { DATA_DIR, DATABASE_URL, UPLOAD_DIR, APP_URL, ...rest } = result.data;
  const lacking = (["OIDC_ISSUER", "OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET"] as const).filter((name) => !rest[name]);
  if (lacking.length % 3 !== 0) throw new Error(`Bad setting: OIDC sign-in also needs ${lacking.join(" and ")}.`);
  const [, bucket, prefix] = S3_URL.exec(UPLOAD_DIR ?? "") ?? [];
  const reachable = ["0.0.0.0", "::"].includes(rest.HOST) ? "localhost" : rest.HOST;
  return {
    ...rest,
    APP_URL: APP_URL ?? `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${rest.PORT}`,
    DATA_DIR: path.resolve(DATA_DIR),
    POSTGRES_URL: POSTGRES_URL.test(DATABASE_URL ?? "") ? DATABASE_URL : undefined,
    DATABASE_FILE: path.resolve(SQLITE_URL.exec(DATABASE_URL ?? "")?.[1] ?? path.join(DATA_DIR, "chitbook.db")),
    S3: bucket ? { bucket, prefix: prefix ? `${prefix}/` : "" } : undefined,
    /** With S3, this folder holds uploads only temporarily. */
    UPLOAD_DIR: path.resolve((bucket ? undefined : UPLOAD_DIR) ?? path.join(DATA_DIR, "receipts")),
  };
}

/** Windows editors and shells save text with a byte-order mark, or as UTF-16. */
export function parseEnvFile(bytes: Uint8Array) {
  return parseEnv(new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes));
}

const environment = () => ({ ...(existsSync(".env") && parseEnvFile(readFileSync(".env"))), ...process.env });

export const settings = () => shared("settings", () => parseSettings(environment()));

/** The AWS SDK reads its settings from `process.env`, so copy the AWS_* values from .env there. */
export function configureAws(): { region: string; hasOwnEndpoint: boolean } {
  const aws = Object.fromEntries(
    Object.entries(environment()).filter(([name, value]) => name.startsWith("AWS_") && value),
  );
  Object.assign(process.env, aws, { AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true" });
  return {
    region: aws.AWS_REGION ?? aws.AWS_DEFAULT_REGION ?? "us-east-1",
    hasOwnEndpoint: Boolean(aws.AWS_ENDPOINT_URL ?? aws.AWS_ENDPOINT_URL_S3),
  };
}

/** Next.js and next-auth read these settings only from `process.env`. */
export function configureFrameworks(mode: "production" | "development"): void {
  Object.assign(process.env, { NODE_ENV: mode, NEXT_TELEMETRY_DISABLED: "1", NEXTAUTH_URL: settings().APP_URL });
}
