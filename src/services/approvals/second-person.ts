import { makersOf } from "@/domain/approvals/second-person";
import { changesSchema } from "@/domain/history/history";
import { keyOfRecorded } from "@/domain/people/actor";
import type { Handling } from "@/infra/db/approval-queries";

const changesOf = ({ changes }: Handling) => changesSchema.parse(JSON.parse(changes));

export const makersIn = (uploaderKey: string, handlings: Handling[] = []) =>
  makersOf(
    uploaderKey,
    handlings
      .filter(({ action }) => action === "edited")
      .map((edit) => ({ by: keyOfRecorded(edit.actor), changes: changesOf(edit) })),
  );
