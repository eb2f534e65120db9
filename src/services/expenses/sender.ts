import { forbidden } from "@/domain/errors/errors";
import { uploadOptions } from "@/domain/expenses/expense";
import { CLAIM_FIELDS } from "@/domain/expenses/fields";
import { isBlank } from "@/domain/expenses/typed-fields";
import { personKey, type Actor } from "@/domain/people/actor";
import { assists, can } from "@/domain/people/permissions";
import { fieldErrorsOf } from "@/domain/text/fields";

/** Parses a new expense's owner and whether it is a draft. `given` is the request without its blank fields. */
export function parseOwnerAndDraft(actor: Actor, fields: Record<string, unknown>) {
  const given = Object.fromEntries(
    Object.entries(fields).filter(([, value]) => value !== undefined && !isBlank(value)),
  );
  const named = typeof given.employee_id === "string" ? given.employee_id.trim() : actor.employeeId;
  if (
    named &&
    personKey(named) !== actor.key &&
    !can(actor, "enter:others_expenses") &&
    !assists(actor, personKey(named))
  )
    throw forbidden("You can upload only your own expenses.");
  const options = uploadOptions.safeParse(given);
  return {
    given,
    employeeId: options.data?.employee_id ?? named ?? "",
    isDraft: uploadOptions.shape.draft.safeParse(given.draft).data ?? false,
    typedFields: CLAIM_FIELDS.filter((name) => name in given),
    errors: {
      ...(!named && { employee_id: "Say whose expense this is: the service key is not a person." }),
      ...(options.error && fieldErrorsOf(options.error)),
    },
  };
}
