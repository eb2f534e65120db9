import type { Actor } from "@/domain/access";
import type { HistoryEntry } from "@/domain/history";
import type { Receipt } from "@/domain/receipt";
import { read } from "@/infra/db/client";
import { streamFile, type ByteRange } from "@/infra/files";
import { presentEntry } from "../history/record";
import { findVisible, presentReceipt } from "./rows";

export async function getReceipt(actor: Actor, id: string): Promise<Receipt> {
  return presentReceipt(actor, await findVisible(read(), actor, id));
}

export async function getHistory(actor: Actor, id: string): Promise<HistoryEntry[]> {
  await findVisible(read(), actor, id);
  const entries = await read().historyEntry.findMany({
    where: { subject: "receipt", subjectId: id },
    orderBy: { seq: "asc" },
  });
  return entries.map(presentEntry);
}

export async function getOriginal(actor: Actor, id: string) {
  const receipt = await getReceipt(actor, id);
  return { receipt, open: (range?: ByteRange) => streamFile(receipt.stored_path, range) };
}
