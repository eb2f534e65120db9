// For tests that call services directly, on a real database.
import { randomUUID } from "node:crypto";
import { OPERATOR } from "@/domain/people/actor";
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
