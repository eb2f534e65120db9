import { z } from "zod";
import { email, firstAdminSchema, password } from "@/domain/people/person";
import { noticesFor } from "@/services/people/notices";
import { viewerOf } from "@/services/people/viewer";
import { createFirstAdmin, isSetupLink, needsSetup } from "@/services/sign-in/first-admin";
import { changeOwnPassword, holderOfLink, requestReset, setPasswordByLink } from "@/services/sign-in/passwords";
import * as factor from "@/services/sign-in/second-factor";
import { addressOf } from "../headers";
import { publicProcedure, router, signedIn } from "./procedures";

const byToken = z.object({ token: z.string() });

export const account = router({
  viewer: signedIn.query(({ ctx }) => viewerOf(ctx.actor)),
  notices: signedIn.query(({ ctx }) => noticesFor(ctx.actor)),
  changePassword: signedIn
    .input(z.object({ current: z.string().max(256), password }))
    .mutation(({ ctx, input }) => changeOwnPassword(ctx.actor, input.current, input.password, addressOf(ctx.headers))),
  confirm: signedIn
    .input(z.object({ proof: z.string().max(256) }))
    .mutation(({ ctx, input }) => factor.confirmSession(ctx.actor, input.proof, addressOf(ctx.headers))),
  secondFactor: signedIn.query(({ ctx }) => factor.secondFactorStatus(ctx.actor)),
  startSecondFactor: signedIn.mutation(({ ctx }) => factor.startSecondFactor(ctx.actor)),
  finishSecondFactor: signedIn
    .input(z.object({ code: z.string().max(40) }))
    .mutation(({ ctx, input }) => factor.finishSecondFactor(ctx.actor, input.code)),
  requestReset: publicProcedure
    .input(z.object({ email }))
    .mutation(({ ctx, input }) => requestReset(input.email, addressOf(ctx.headers))),
  needsSetup: publicProcedure.query(() => needsSetup()),
  isSetupLink: publicProcedure.input(byToken).query(({ input }) => isSetupLink(input.token)),
  setUp: publicProcedure.input(firstAdminSchema).mutation(({ input }) => createFirstAdmin(input)),
  holderOfLink: publicProcedure.input(byToken).query(({ input }) => holderOfLink(input.token)),
  setPassword: publicProcedure
    .input(byToken.extend({ password }))
    .mutation(({ input }) => setPasswordByLink(input.token, input.password)),
});
