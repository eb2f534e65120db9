import type { Actor } from "@/domain/access";
import { applyTyped, publicClaim } from "@/domain/claim";
import { conflict } from "@/domain/errors";
import { changesBetween } from "@/domain/history";
import type { Edit, Receipt } from "@/domain/receipt";
import { isEditable } from "@/domain/status";
import { write } from "@/infra/db/client";
import { record } from "../history/record";
import {
  claimColumns,
  claimOf,
  findVisible,
  presentReceipt,
  requireOutsidePayRun,
  requireVersion,
  saveChange,
  searchText,
} from "./rows";

export function editReceipt(actor: Actor, id: string, { version, ...typed }: Edit): Promise<Receipt> {
  return write(async (tx) => {
    const row = await findVisible(tx, actor, id);
    requireOutsidePayRun(row);
    await requireVersion(tx, row, version);
    if (!isEditable(row.status))
      throw conflict("not_editable", "An approved receipt cannot be edited. Finance can reopen it.");

    const claim = applyTyped(claimOf(row), typed, row.status !== "draft");
    const changes = changesBetween(publicClaim(claimOf(row)), publicClaim(claim));
    if (Object.keys(changes).length === 0) return presentReceipt(row);

    const saved = await saveChange(tx, row, {
      ...claimColumns(claim),
      text: { update: { folded: searchText(claim) } },
    });
    await record(tx, actor, { subject: "receipt", subjectId: id, action: "edited", changes });
    return presentReceipt(saved);
  });
}
