import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from "node:crypto";
import { existsSync, linkSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { errorCode } from "@/domain/errors/errors";
import { settings } from "./settings";
import { shared, slot } from "./shared";
import { newId, newToken } from "./tokens";

export const secretFile = () => path.join(settings().DATA_DIR, "secret");

export const hasSecret = () => settings().AUTH_SECRET !== undefined || existsSync(secretFile());

export function rootSecret(): string {
  const { AUTH_SECRET } = settings();
  if (AUTH_SECRET) return AUTH_SECRET;
  const file = secretFile();
  if (!existsSync(file)) {
    // `link` is atomic and fails if the file exists, so two processes that start together agree on one secret.
    const tempFile = `${file}.${newId()}`;
    writeFileSync(tempFile, newToken(), { mode: 0o600, flush: true });
    try {
      linkSync(tempFile, file);
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    } finally {
      rmSync(tempFile);
    }
  }
  const secret = readFileSync(file, "utf8").trim();
  if (secret === "") throw new Error(`${file} is empty. Put the secret back, or set AUTH_SECRET to it.`);
  return secret;
}

const PURPOSES = ["sessions", "encryption", "history", "check"] as const;

const derive = (secret: string, purpose: string) => Buffer.from(hkdfSync("sha256", secret, "chitbook", purpose, 32));

/** Derives a separate key for each purpose, so that one leaked key does not compromise the others. */
export const keyFor = (purpose: (typeof PURPOSES)[number]) =>
  shared(`key:${purpose}`, () => derive(rootSecret(), purpose));

/** Replaces this process's cached keys with keys derived from `secret`. */
export function switchSecret(secret: string): void {
  for (const purpose of PURPOSES) slot(`key:${purpose}`).set(derive(secret, purpose));
}

/** Holds the new secret during a rotation, until the database transaction has committed. */
export const nextSecretFile = () => `${secretFile()}.next`;

/** Completes a rotation that was interrupted after its transaction committed. */
export function adoptNextSecret(check: string): void {
  const file = nextSecretFile();
  try {
    if (secretFingerprint(readFileSync(file, "utf8").trim()) === check) renameSync(file, secretFile());
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

/** Returns a fingerprint that identifies a secret without revealing it. */
export const secretFingerprint = (secret: string) => derive(secret, "check").toString("base64url");

/**
 * Encrypts with AES-256-GCM, as `v1.<nonce>.<tag>.<ciphertext>`. `context` is authenticated too, so the ciphertext
 * cannot be moved to another row.
 */
export function encrypt(text: string, context: string): string {
  const nonce = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", keyFor("encryption"), nonce).setAAD(Buffer.from(context));
  const body = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
  return ["v1", ...[nonce, cipher.getAuthTag(), body].map((part) => part.toString("base64url"))].join(".");
}

export function decrypt(sealed: string, context: string): string {
  const part = (index: number) => Buffer.from(sealed.split(".")[index] ?? "", "base64url");
  try {
    const cipher = createDecipheriv("aes-256-gcm", keyFor("encryption"), part(1), { authTagLength: 16 });
    cipher.setAAD(Buffer.from(context)).setAuthTag(part(2));
    return Buffer.concat([cipher.update(part(3)), cipher.final()]).toString("utf8");
  } catch (cause) {
    throw new Error(`The encrypted data of ${context} has been changed.`, {
      cause,
    });
  }
}
