import { z } from "zod";
import { badRequest } from "@/domain/errors/errors";
import { MAX_MAIL_BYTES } from "@/domain/mail/limits";
import { takenMailSchema } from "@/domain/mail/taken-mail";
import { employeeId } from "@/domain/text/fields";
import { getRawMail } from "@/services/mail-in/records";
import { importMail } from "@/services/mail-in/take";
import { json } from "../answers";
import { bytesOf } from "../body";
import { BODY_LENGTH } from "../headers";
import { bodyOf, dispositionOf } from "./download";
import { route } from "./route";

export const postMail = route(
  {
    method: "POST",
    path: "/mail",
    tag: "Receipts",
    permission: "enter:others_expenses",
    summary: "Make drafts of one raw message. The same message again makes nothing new",
    takesFile: true,
    query: z.object({ employee_id: employeeId.optional().describe("Whose it is, whoever sent it.") }),
    answer: { status: 200, json: takenMailSchema },
  },
  async ({ actor, request, query }) => {
    if (request.headers.get("content-type")?.startsWith("multipart/form-data"))
      throw badRequest("bad_body", "Send the message itself as the body. With curl, write --data-binary @file.");
    const raw = await bytesOf(request, MAX_MAIL_BYTES);
    if (raw.length === 0) throw badRequest("bad_body", "The body is empty. Send one raw message.");
    return json(await importMail(actor, raw, { employeeId: query.employee_id }));
  },
);

export const getMail = route(
  {
    method: "GET",
    path: "/receipts/{id}/mail",
    tag: "Files",
    permission: "use:own",
    summary: "Download the raw message that an expense came in",
    answer: { status: 200, files: ["application/octet-stream"] },
  },
  async ({ actor, id }) => {
    const { size, chunks } = await getRawMail(actor, id);
    return new Response(bodyOf(chunks), {
      headers: {
        "Content-Type": "application/octet-stream",
        "Content-Disposition": dispositionOf(`${id}.eml`, "attachment"),
        "Cache-Control": "private, no-store, no-transform",
        [BODY_LENGTH]: String(size),
      },
    });
  },
);
