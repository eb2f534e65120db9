import { readFileSync } from "node:fs";
import path from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test, vi } from "vitest";
import { SERVICE_KEY } from "@/domain/people/actor";
import { receiveFile } from "@/infra/files/incoming";
import { readStored, store } from "@/infra/files/store";
import { settings } from "@/infra/settings";
import { uniquePdf } from "../../../e2e/support/files";
import { upload } from "../../../e2e/support/services";
import { deleteDraft } from "../expenses/delete-draft";
import { addFile, removeFile } from "../files/attach";
import { isSound, linkTo, sealed } from "../history/chain";
import { receiveAndValidateFile } from "../storage/incoming";
import { openData } from "../system/open";
import { backUp } from "./backup";

beforeAll(() => openData());

async function overwrite(storedPath, bytes) {
  await store.get().remove(storedPath);
  await store.get().keep((await receiveFile([bytes])).path, storedPath, "application/pdf");
}

test("a draft that is deleted between the snapshot and its copy is deleted in the backup too", async () => {
  const draft = await upload(SERVICE_KEY, { employee_id: "a", draft: "true" });
  const { open } = store.get();
  vi.spyOn(store.get(), "open").mockImplementationOnce((file) =>
    deleteDraft(SERVICE_KEY, draft.id).then(() => open(file)),
  );
  const folder = path.join(settings().DATA_DIR, "backup");
  expect(await backUp(folder)).toEqual({ receipts: 0, copied: 0, damaged: [] });

  const db = new Database(path.join(folder, "chitbook.db"));
  const [last, before] = db.prepare("SELECT * FROM HistoryEntry ORDER BY seq DESC").all();
  expect(last).toMatchObject({ action: "deleted", link: linkTo(before) });
  expect(isSound({ ...last, at: new Date(last.at) })).toBe(true);
  expect(db.prepare("SELECT historyEnd, (SELECT count(*) FROM ReceiptText) FROM Company").raw().get()).toEqual([
    sealed(linkTo(last)),
    0,
  ]);
});

test("a file that is removed between the snapshot and its copy is removed in the backup too", async () => {
  const draft = await upload(SERVICE_KEY, { employee_id: "a", draft: "true" });
  const { expense } = await addFile(SERVICE_KEY, draft.id, await receiveAndValidateFile("second", "", [uniquePdf()]));
  const { open } = store.get();
  vi.spyOn(store.get(), "open").mockImplementationOnce((file) =>
    removeFile(SERVICE_KEY, draft.id, draft.id).then(() => open(file)),
  );
  const folder = path.join(settings().DATA_DIR, "second");
  expect(await backUp(folder)).toEqual({ receipts: 1, copied: 1, damaged: [] });

  const db = new Database(path.join(folder, "chitbook.db"));
  const last = db.prepare("SELECT * FROM HistoryEntry ORDER BY seq DESC").get();
  expect(JSON.parse(last.changes)).toMatchObject({
    checksum_sha256: { to: expense.files[1].checksum_sha256 },
    more_files: { to: [] },
  });
  expect(db.prepare("SELECT version, f.id FROM Receipt, ExpenseFile f").raw().all()).toEqual([
    [3, expense.files[1].id],
  ]);
  await deleteDraft(SERVICE_KEY, draft.id);
});

test("a damaged file is named by every backup until it is mended, and then copied again", async () => {
  const { id, stored_path } = await upload(SERVICE_KEY, { employee_id: "a" });
  const folder = path.join(settings().DATA_DIR, "other");
  const bytes = await readStored(stored_path);
  await overwrite(stored_path, Buffer.alloc(bytes.length));
  expect((await backUp(folder)).damaged).toMatchObject([{ id }]);
  expect((await backUp(folder)).damaged).toMatchObject([{ id }]);

  await overwrite(stored_path, bytes);
  expect(await backUp(folder)).toMatchObject({ copied: 1, damaged: [] });
  expect(readFileSync(path.join(folder, "receipts", stored_path))).toEqual(bytes);
});
