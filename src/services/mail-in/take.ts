// The entry point for all incoming mail, from the mailbox or REST. Senders can be forged, so mail only creates drafts.
import { Readable } from "node:stream";
import { invalid } from "@/domain/errors/errors";
import { blankClaim } from "@/domain/expenses/claim";
import { failsDmarc, isAutomaticReply, isFromProgram } from "@/domain/mail/headers";
import type { Skipped, TakenMail } from "@/domain/mail/taken-mail";
import { personKey, type Actor } from "@/domain/people/actor";
import { requirePermission } from "@/domain/people/permissions";
import { read, write, type Db } from "@/infra/db/client";
import { expenseBySeq } from "@/infra/db/expense-rows";
import type { Person, ReceivedMail } from "@/infra/db/generated/client";
import { discard, receiveFile } from "@/infra/files/incoming";
import { store } from "@/infra/files/store";
import type { ParsedMail } from "@/infra/mail-in/parse";
import { findMalware } from "@/infra/scanner";
import { settings } from "@/infra/settings";
import { sha256 } from "@/infra/tokens";
import { companyOf } from "../company/company";
import { insertExpense } from "../expenses/insert";
import { presentExpense } from "../expenses/present";
import { queueMail } from "../mail/outbox";
import { unusedMailMail } from "../mail/templates";
import { inUnitOfWork } from "../settle/settle";
import { discardFile, type AcceptedFile, type ReceivedFile } from "../storage/incoming";
import { storeFiles } from "../storage/keep";
import { addressesOf, holderOfAddress } from "./addresses";
import { decode, digestOf, fileOf } from "./opening";

type Arrival = Pick<ReceivedMail, "digest" | "sender" | "subject" | "receivedAt" | "fileSize" | "checksum">;

const NOTHING_FOUND = "No receipt was found in it.";

const oneLine = (text: string) =>
  text
    .replace(/[\p{Cc}\s]+/gu, " ")
    .trim()
    .slice(0, 200);

const skippedWhole = ({ subject }: Arrival, reason: string, more: Skipped[] = []): TakenMail => ({
  receipts: [],
  skipped: [...more, { name: subject || "The message", reason }],
});

const repeatOf = (arrival: Arrival) => skippedWhole(arrival, "This message was taken before.");

const wasImported = async (db: Db, digest: string) =>
  (await db.receivedMail.count({ where: { digest, personKey: { not: null } } })) > 0;

/** Records the reason for admins, and mails it to `recipient`, if given, unless it was already recorded. */
function rejectMail(
  arrival: Arrival,
  reason: string,
  recipient?: Person | null,
  skipped: Skipped[] = [],
): Promise<TakenMail> {
  return write(async (tx) => {
    const known = await tx.receivedMail.findUnique({ where: { digest: arrival.digest } });
    if (known?.personKey) return repeatOf(arrival);
    await tx.receivedMail.upsert({
      where: { digest: arrival.digest },
      create: { ...arrival, refusal: reason },
      update: { refusal: reason },
    });
    if (recipient && known?.refusal !== reason)
      await queueMail(tx, [unusedMailMail(recipient, arrival.subject, reason, skipped)]);
    return skippedWhole(arrival, reason, skipped);
  });
}

/** The path is derived from the checksum, so a retry after a crash leaves no second file. */
async function storeRawMail(raw: Buffer, { checksum }: Arrival): Promise<string | null> {
  const file = await receiveFile(Readable.from([raw]));
  try {
    if (await findMalware(file.path)) return null;
    const storedPath = `mail/${checksum.slice(0, 2)}/${checksum}.eml`;
    await store.get().keep(file.path, storedPath, "message/rfc822");
    return storedPath;
  } finally {
    await discard(file);
  }
}

/** Saves the message's row and all its drafts in one transaction, so it is imported atomically and at most once. */
async function makeDrafts(
  actor: Actor,
  owner: Person,
  arrival: Arrival,
  storedPath: string | null,
  uploads: AcceptedFile[],
) {
  const { digest } = arrival;
  return storeFiles(uploads, async (tx, files) => {
    if (await wasImported(tx, digest)) return { isRepeat: true, receipts: [] };
    const row = { ...arrival, personKey: owner.key, refusal: null, storedPath };
    await tx.receivedMail.upsert({ where: { digest }, create: row, update: row });
    const claim = blankClaim((await companyOf(tx)).home_currency);
    const mail = { mail_from: arrival.sender, mail_sha256: arrival.checksum };
    const draft = { employeeId: owner.employeeId, isDraft: true, claim, typedFields: [], mail };
    const receipts = [];
    for (const file of files) {
      const mailed = { ...file, mailDigest: digest };
      const { seq } = await inUnitOfWork(tx, (unit) => insertExpense(unit, actor, draft, undefined, mailed));
      receipts.push(presentExpense(actor, await expenseBySeq(tx, seq)));
    }
    return { isRepeat: false, receipts };
  });
}

async function importParts(
  actor: Actor,
  owner: Person,
  raw: Buffer,
  arrival: Arrival,
  mail: ParsedMail,
): Promise<TakenMail> {
  const received: ReceivedFile[] = [];
  try {
    const ownAddresses = [owner.email ?? "", ...(await addressesOf(read(), owner.key))];
    for (const found of mail.found) received.push(await fileOf(found, ownAddresses));
    const refused = received.flatMap((file) => ("refusal" in file ? file : []));
    // A virus scanner or disk failure is not the message's fault, so throw to have it retried.
    for (const { refusal } of refused) if (refusal.status >= 500) throw refusal;
    const lost = refused.map(({ filename, refusal }) => ({ name: filename, reason: refusal.message }));
    const skipped = [...mail.skipped, ...lost];
    // A message and the one it forwards may contain the same file.
    const uploads = [
      ...new Map(received.flatMap((file) => ("refusal" in file ? [] : [[file.checksum, file] as const]))).values(),
    ];
    const recipient = isFromProgram(mail.headers) ? null : owner;
    if (uploads.length === 0) return await rejectMail(arrival, NOTHING_FOUND, recipient, skipped);

    const storedPath = refused.some(({ refusal }) => refusal.code === "malware")
      ? null
      : await storeRawMail(raw, arrival);
    const { isRepeat, receipts } = await makeDrafts(actor, owner, arrival, storedPath, uploads);
    if (isRepeat) return repeatOf(arrival);
    if (recipient && lost.length > 0)
      await write((tx) =>
        queueMail(tx, [unusedMailMail(recipient, arrival.subject, "Not all of it became a draft.", lost)]),
      );
    return { receipts, skipped };
  } finally {
    for (const file of received) await discardFile(file);
  }
}

/** The headers alone are enough to notify the sender of a message that exceeds a limit. */
const headerBytes = (raw: Buffer) =>
  raw.subarray(
    0,
    raw
      .subarray(0, 64 * 1024)
      .toString("latin1")
      .search(/\r?\n\r?\n|$/),
  );

/**
 * Creates drafts from a raw message. Problems with the message are returned as skipped, so that only failures worth
 * retrying throw. `tooLarge` means that `raw` is truncated.
 */
export async function importMail(
  actor: Actor,
  raw: Buffer,
  options: { employeeId?: string; tooLarge?: string } = {},
): Promise<TakenMail> {
  requirePermission(actor, "enter:others_expenses");
  const named =
    options.employeeId &&
    (await read().person.findUnique({ where: { key: personKey(options.employeeId), active: true } }));
  if (named === null) throw invalid({ employee_id: `There is no active person with the id ${options.employeeId}.` });

  const whole = options.tooLarge ? { unreadable: options.tooLarge } : await decode("mail", raw);
  const answer = "result" in whole ? whole : await decode("mail", headerBytes(raw));
  const mail = "result" in answer ? answer.result : { headers: [], sender: "", subject: "", found: [], skipped: [] };
  const sender = oneLine(mail.sender);
  const subject = oneLine(mail.subject);
  const arrival = {
    digest: digestOf(raw),
    sender,
    subject,
    receivedAt: new Date(),
    fileSize: raw.length,
    checksum: sha256(raw),
  };
  if (await wasImported(read(), arrival.digest)) return repeatOf(arrival);
  if (failsDmarc(mail.headers, settings().MAIL_AUTHSERV_ID))
    return rejectMail(arrival, "It failed DMARC, so its sender may be forged.");
  if (isAutomaticReply(mail.headers)) return rejectMail(arrival, "It is an automatic reply.");
  const owner = named || (await holderOfAddress(read(), sender));
  if (!owner) return rejectMail(arrival, "Its sender is not an active person here.");
  if ("result" in whole) return importParts(actor, owner, raw, arrival, mail);
  return rejectMail(
    arrival,
    "unreadable" in whole ? whole.unreadable : "It could not be opened.",
    isFromProgram(mail.headers) ? null : owner,
  );
}
