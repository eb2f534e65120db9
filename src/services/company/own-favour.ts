import { forbidden } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import type { Db } from "@/infra/db/client";
import { companyOf } from "./company";

/**
 * Refuses an action from which the actor, or whoever made their key, would gain. `gainerKeys` are those who would.
 * `action` completes "You cannot …".
 */
export async function requireNoGain(
  db: Db,
  actor: Actor,
  gainerKeys: (string | null)[],
  action: string,
): Promise<void> {
  const gains = [actor.key, ...(actor.makerKeys ?? [])].some((key) => gainerKeys.includes(key));
  if (gains && !(await companyOf(db)).allow_self_approval)
    throw forbidden(`You cannot ${action}. Ask a colleague in finance, or an admin.`, "self_approval");
}
