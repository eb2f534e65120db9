import { z } from "zod";
import { email } from "@/domain/people/person";
import { addAddress, confirmAddress, listAddresses, removeAddress } from "@/services/mail-in/addresses";
import { listRejectedMail } from "@/services/mail-in/records";
import { procedureWith, router, signedIn } from "./procedures";

const byAddress = z.object({ address: email });

export const mail = router({
  addresses: signedIn.query(({ ctx }) => listAddresses(ctx.actor)),
  addAddress: signedIn.input(byAddress).mutation(({ ctx, input }) => addAddress(ctx.actor, input.address)),
  confirmAddress: signedIn
    .input(z.object({ token: z.string() }))
    .mutation(({ ctx, input }) => confirmAddress(ctx.actor, input.token)),
  removeAddress: signedIn.input(byAddress).mutation(({ ctx, input }) => removeAddress(ctx.actor, input.address)),
  turnedAway: procedureWith("manage:jobs").query(({ ctx }) => listRejectedMail(ctx.actor)),
});
