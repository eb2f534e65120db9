// Re-encrypts and re-signs the data with a new secret in one transaction. The caller must have exclusive access.
import { writeFileSync } from "node:fs";
import { OPERATOR } from "@/domain/people/actor";
import { writeAtLength, type Db } from "@/infra/db/client";
import { compact } from "@/infra/db/compact";
import type { HistoryEntry } from "@/infra/db/generated/client";
import { saveLinks } from "@/infra/db/history-queries";
import { savePayeeAccounts } from "@/infra/db/pay-run-queries";
import { syncFolder } from "@/infra/files/folders";
import { queue } from "@/infra/queue/queue";
import {
  adoptNextSecret,
  secretFingerprint,
  decrypt,
  encrypt,
  nextSecretFile,
  rootSecret,
  switchSecret,
} from "@/infra/secret";
import { settings } from "@/infra/settings";
import { SLICE, slicesOf } from "@/infra/slices";
import { COMPANY } from "../company/company";
import { FIRST_LINK, chained, isSound, sealed } from "../history/chain";
import { record } from "../history/record";
import { reseal } from "../retention/runs";
import { factorContext } from "../sign-in/second-factor";
import { requireVerified } from "../verify/verify";

/** Runs `work` under the old secret. */
type WithOld = <Result>(work: () => Result) => Result;

async function resignHistory(tx: Db, withOld: WithOld): Promise<string> {
  let end = sealed(FIRST_LINK);
  for await (const entries of slicesOf<HistoryEntry>((last) =>
    tx.historyEntry.findMany({ where: { seq: { gt: last?.seq } }, orderBy: { seq: "asc" }, take: SLICE }),
  )) {
    const tampered = withOld(() => entries.find((entry) => !isSound(entry)));
    if (tampered) throw new Error(`History entry ${tampered.seq} has been tampered with. Run verify.`);
    const next = chained(entries, end);
    await saveLinks(tx, next.rows);
    end = next.end;
  }
  return end;
}

async function reencryptAll(tx: Db, withOld: WithOld): Promise<void> {
  // Runs detect an unchanged account by comparing ciphertexts, so equal ciphertexts must stay equal.
  const cache = new Map<string, string>();
  function reencrypt(text: string, context: string): string {
    if (!cache.has(text))
      cache.set(
        text,
        encrypt(
          withOld(() => decrypt(text, context)),
          context,
        ),
      );
    return cache.get(text) ?? "";
  }
  const { bankDetails } = await tx.company.findUniqueOrThrow({ where: COMPANY });
  await tx.company.update({ where: COMPANY, data: { bankDetails: bankDetails && reencrypt(bankDetails, "company") } });
  for (const { key, bankDetails, secondFactor } of await tx.person.findMany()) {
    const data = {
      bankDetails: bankDetails && reencrypt(bankDetails, `person ${key}`),
      secondFactor: secondFactor && reencrypt(secondFactor, factorContext(key)),
    };
    if (bankDetails ?? secondFactor) await tx.person.updateMany({ where: { key }, data });
  }
  for (const { seq, id, payer } of await tx.payRun.findMany({ select: { seq: true, id: true, payer: true } }))
    await reseal(tx, id, async () => {
      await tx.payRun.updateMany({ where: { seq }, data: { payer: reencrypt(payer, `run ${id}`) } });
      const payees = await tx.payee.findMany({ where: { runSeq: seq, bankDetails: { not: null } } });
      await savePayeeAccounts(
        tx,
        seq,
        payees.map(({ number, personKey, bankDetails }) => ({
          number,
          bankDetails: reencrypt(bankDetails ?? "", `person ${personKey}`),
        })),
      );
    });
  await queue.get().revise(tx, "mail", (job) => ({ ...job, payload: job.payload && reencrypt(job.payload, "mail") }));
}

/** If the operator manages the secret (AUTH_SECRET is set), `announce` is called before anything changes. */
export async function rotateSecret(next: string, announce: () => Promise<void>): Promise<void> {
  const old = rootSecret();
  if (next === old) throw new Error("NEW_AUTH_SECRET is the present secret. Give another, or none to have one made.");
  await requireVerified();
  if (settings().AUTH_SECRET) await announce();
  else {
    writeFileSync(nextSecretFile(), next, { mode: 0o600, flush: true });
    await syncFolder(settings().DATA_DIR);
  }
  const withOld: WithOld = (work) => {
    switchSecret(old);
    try {
      return work();
    } finally {
      switchSecret(next);
    }
  };
  switchSecret(next);
  await writeAtLength(async (tx) => {
    await tx.company.update({
      where: COMPANY,
      data: { historyEnd: await resignHistory(tx, withOld), secretCheck: secretFingerprint(next) },
    });
    await reencryptAll(tx, withOld);
    await tx.session.deleteMany();
    await record(tx, OPERATOR, { subject: "company", subjectId: "company", action: "secret_rotated" });
  });
  adoptNextSecret(secretFingerprint(next));
  await syncFolder(settings().DATA_DIR);
  // Free database pages still hold data encrypted with the old secret.
  await compact();
}
