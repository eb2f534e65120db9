// For tests that call services directly, on a real database.
import { randomUUID } from "node:crypto";
import { OPERATOR, SERVICE_KEY } from "@/domain/people/actor";
import { changeStatus } from "@/services/approvals/change-status";
import { uploadExpense } from "@/services/expenses/upload";
import { addPerson } from "@/services/people/add";
import { receiveAndValidateFile } from "@/services/storage/incoming";
import { CLAIM, uniquePdf } from "./files";

export async function newActor(role, key = `p-${randomUUID()}`) {
  await addPerson(OPERATOR, { employee_id: key, name: key, email: `${key}@example.com`, role });
  return { key, employeeId: key, name: key, role };
}

export async function upload(actor, fields = {}, bytes = uniquePdf()) {
  const file = await receiveAndValidateFile("receipt", "", [bytes]);
  return (await uploadExpense(actor, { file, fields: { ...CLAIM, ...fields } })).expense;
}

export const approved = async (actor, fields, bytes) =>
  changeStatus(SERVICE_KEY, (await upload(actor, fields, bytes)).id, { status: "approved" });
