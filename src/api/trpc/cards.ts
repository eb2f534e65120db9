import { z } from "zod";
import { holdersSchema, lineChangeSchema, lineQuerySchema } from "@/domain/cards/card-line";
import { month } from "@/domain/text/fields";
import { changeLine } from "@/services/cards/change";
import { assignCards } from "@/services/cards/holders";
import { listLines } from "@/services/cards/list";
import { cardMonth, claimsPaidByCard, remindHolders, setAsideFees } from "@/services/cards/month";
import { listStatements, undoStatement } from "@/services/cards/statements";
import { byId, procedureWith, router, signedIn } from "./procedures";

const managesCards = procedureWith("manage:cards");
const ofMonth = managesCards.input(z.object({ month }));

export const cards = router({
  lines: signedIn.input(lineQuerySchema).query(({ ctx, input }) => listLines(ctx.actor, input)),
  changeLine: signedIn
    .input(lineChangeSchema.extend(byId.shape))
    .mutation(({ ctx, input: { id, ...change } }) => changeLine(ctx.actor, id, change)),
  month: ofMonth.query(({ ctx, input }) => cardMonth(ctx.actor, input.month)),
  claimedToo: ofMonth.query(({ ctx, input }) => claimsPaidByCard(ctx.actor, input.month)),
  setAsideFees: ofMonth.mutation(({ ctx, input }) => setAsideFees(ctx.actor, input.month)),
  remind: ofMonth.mutation(({ ctx, input }) => remindHolders(ctx.actor, input.month)),
  assign: managesCards.input(holdersSchema).mutation(({ ctx, input }) => assignCards(ctx.actor, input.holders)),
  statements: managesCards.query(({ ctx }) => listStatements(ctx.actor)),
  undoStatement: managesCards.input(byId).mutation(({ ctx, input }) => undoStatement(ctx.actor, input.id)),
});
