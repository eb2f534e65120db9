import { createHash, randomBytes, randomUUID, timingSafeEqual } from "node:crypto";

export const newId = () => randomUUID().replaceAll("-", "");

export const newToken = () => randomBytes(32).toString("base64url");

/** Tokens are long and random, so they can be stored under a fast hash instead of a password hash. */
export const sha256 = (content: string | Uint8Array) => createHash("sha256").update(content).digest("hex");

export const isSameSecret = (a: string, b: string) => timingSafeEqual(Buffer.from(sha256(a)), Buffer.from(sha256(b)));
