import { createHmac } from "node:crypto";
import type { HistoryEntry } from "@/infra/db/generated/client";
import { keyFor } from "@/infra/secret";

const LINK_DIGITS = 16;

/** What the very first entry links to. */
export const FIRST_LINK = "start -";

/** The link used after the sealed end was found tampered with. It matches no entry, so later writes cannot hide the break. */
const BROKEN_LINK = "unknown -";

export type Unchained = Omit<HistoryEntry, "seq" | "link" | "hash">;

const keyed = (parts: unknown[]) =>
  createHmac("sha256", keyFor("history")).update(JSON.stringify(parts)).digest("base64url");

const hashOf = (entry: Unchained, link: string) =>
  keyed([
    link,
    entry.subject,
    entry.subjectId,
    entry.at.getTime(),
    entry.actor,
    entry.actorName,
    entry.action,
    entry.changes,
  ]);

/**
 * The hash of an entry from which a purge or an erasure took something. It keeps the start of the first hash, which the
 * next entry links to, and signs that together with what is left. So the chain holds, and nobody without the secret can do the same.
 */
export function hashAfterRewrite(entry: Unchained & Pick<HistoryEntry, "link" | "hash">): string {
  const start = entry.hash.slice(0, LINK_DIGITS);
  return `${start}~${keyed(["rewritten", start, hashOf(entry, entry.link)])}`;
}

export const isSound = (entry: HistoryEntry) =>
  entry.hash === (entry.hash.includes("~") ? hashAfterRewrite(entry) : hashOf(entry, entry.link));

/** It contains the subject's id, so that `verify` can tell whose entry was removed. */
export const linkTo = ({ subjectId, hash }: Pick<HistoryEntry, "subjectId" | "hash">) =>
  `${subjectId} ${hash.slice(0, LINK_DIGITS)}`;

export const subjectOfLink = (link: string) => link.slice(0, link.lastIndexOf(" "));

export const sealed = (link: string) => `${link} ${keyed(["end", link])}`;

export function unsealed(end: string): string {
  const link = end.slice(0, end.lastIndexOf(" "));
  return sealed(link) === end ? link : BROKEN_LINK;
}

/** Links entries onto the chain's sealed end, and returns them with the new end. */
export function chained<Entry extends Unchained>(entries: Entry[], end: string) {
  let link = unsealed(end);
  const rows = entries.map((entry) => {
    const row = { ...entry, link, hash: hashOf(entry, link) };
    link = linkTo(row);
    return row;
  });
  return { rows, end: sealed(link) };
}
