// The one way in for mail, from the mailbox or over REST. A sender can be forged, so mail makes only drafts.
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
import { keepFiles } from "../storage/keep";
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

const wasTaken = async (db: Db, digest: string) =>
  (await db.receivedMail.count({ where: { digest, personKey: { not: null } } })) > 0;

/** Notes why, for an admin. A known sender is told, once. */
function rejectMail(
  arrival: Arrival,
  reason: string,
  told?: Person | null,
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
    if (told && known?.refusal !== reason)
      await queueMail(tx, [unusedMailMail(told, arrival.subject, reason, skipped)]);
    return skippedWhole(arrival, reason, skipped);
  });
}

/** Its name follows from its bytes, so a second try after a crash leaves no second file. */
async function keepRaw(raw: Buffer, { checksum }: Arrival): Promise<string | null> {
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

/** All of a message's drafts are made in one transaction with its row, so it is taken whole and once, or not at all. */
async function makeDrafts(
  actor: Actor,
  owner: Person,
  arrival: Arrival,
  storedPath: string | null,
  uploads: AcceptedFile[],
) {
  const { digest } = arrival;
  return keepFiles(uploads, async (tx, files) => {
    if (await wasTaken(tx, digest)) return { isRepeat: true, receipts: [] };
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

async function takeParts(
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
    // A scanner or a disk that fails is no fault of the message's, which is then tried again.
    for (const { refusal } of refused) if (refusal.status >= 500) throw refusal;
    const lost = refused.map(({ filename, refusal }) => ({ name: filename, reason: refusal.message }));
    const skipped = [...mail.skipped, ...lost];
    // A mail and the one that it forwards may both hold a file.
    const uploads = [
      ...new Map(received.flatMap((file) => ("refusal" in file ? [] : [[file.checksum, file] as const]))).values(),
    ];
    const told = isFromProgram(mail.headers) ? null : owner;
    if (uploads.length === 0) return await rejectMail(arrival, NOTHING_FOUND, told, skipped);

    const storedPath = refused.some(({ refusal }) => refusal.code === "malware") ? null : await keepRaw(raw, arrival);
    const { isRepeat, receipts } = await makeDrafts(actor, owner, arrival, storedPath, uploads);
    if (isRepeat) return repeatOf(arrival);
    if (told && lost.length > 0)
      await write((tx) =>
        queueMail(tx, [unusedMailMail(told, arrival.subject, "Not all of it became a draft.", lost)]),
      );
    return { receipts, skipped };
  } finally {
    for (const file of received) await discardFile(file);
  }
}

/** The header alone still says whom to tell of a message that is past a limit. */
const headOf = (raw: Buffer) =>
  raw.subarray(
    0,
    raw
      .subarray(0, 64 * 1024)
      .toString("latin1")
      .search(/\r?\n\r?\n|$/),
  );

/** Makes drafts of a raw message. It throws only where trying again may help. `tooLarge` says that `raw` is only its start. */
export async function takeMail(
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
  const answer = "result" in whole ? whole : await decode("mail", headOf(raw));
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
  if (await wasTaken(read(), arrival.digest)) return repeatOf(arrival);
  if (failsDmarc(mail.headers, settings().MAIL_AUTHSERV_ID))
    return rejectMail(arrival, "It failed DMARC, so its sender may be forged.");
  if (isAutomaticReply(mail.headers)) return rejectMail(arrival, "It is an automatic reply.");
  const owner = named || (await holderOfAddress(read(), sender));
  if (!owner) return rejectMail(arrival, "Its sender is not an active person here.");
  if ("result" in whole) return takeParts(actor, owner, raw, arrival, mail);
  return rejectMail(
    arrival,
    "unreadable" in whole ? whole.unreadable : "It could not be opened.",
    isFromProgram(mail.headers) ? null : owner,
  );
}
