import { z } from "zod";
import * as card from "@/domain/cards/card-line";
import { invalid } from "@/domain/errors/errors";
import { oneOf, parseInput } from "@/domain/text/fields";
import { changeLine } from "@/services/cards/change";
import { assignCards } from "@/services/cards/holders";
import { importStatement } from "@/services/cards/import";
import { exportLines, listLines } from "@/services/cards/list";
import { listStatements, undoStatement } from "@/services/cards/statements";
import { json, pageAnswer } from "../answers";
import { jsonOf, tableIn } from "../body";
import { downloadAnswer } from "./download";
import { route } from "./route";

const common = { tag: "Cards", permission: "manage:cards" } as const;
const MAX_NAMED_CARDS = 10;

/** This error also carries the choices and the first rows, so that a page can ask the user. */
function unsettledAnswer(unsettled: card.Unsettled): Response {
  const { questions = [], unassigned } = unsettled;
  const fields: Record<string, string> = Object.fromEntries(
    questions.map(({ option, why, choices }) => [
      option,
      `${why} Choose one of: ${choices.map(({ value }) => value).join(", ")}.`,
    ]),
  );
  const cards = unassigned?.slice(0, MAX_NAMED_CARDS).map(card.cardInWords).join(", ");
  if (unassigned)
    fields.employee_id = cards
      ? `Say whose these cards are, with POST /card-holders: ${cards}.`
      : "Say whose card this is.";
  return json({ ...invalid(fields, "ambiguous_statement").body, ...unsettled }, 422);
}

export const postStatement = route(
  {
    ...common,
    method: "POST",
    path: "/statements",
    summary: "Import a card statement as OFX, camt.053, CSV or XLSX, and match its lines: all or none",
    takesFile: true,
    query: card.importQuerySchema,
    answer: { status: 200, json: card.importedSchema },
  },
  async ({ actor, request, query }) => {
    const result = await importStatement(actor, await tableIn(request), query);
    return "lines" in result ? json(result) : unsettledAnswer(result);
  },
);

export const getStatements = route(
  {
    ...common,
    method: "GET",
    path: "/statements",
    summary: "List the latest 100 imports, with the progress of those that are under way",
    answer: { status: 200, json: z.array(card.statementSchema) },
  },
  async ({ actor }) => json(await listStatements(actor)),
);

export const deleteStatement = route(
  { ...common, method: "DELETE", path: "/statements/{id}", summary: "Undo an import", answer: { status: 204 } },
  async ({ actor, id }) => {
    await undoStatement(actor, id);
    return new Response(null, { status: 204 });
  },
);

export const postHolders = route(
  {
    ...common,
    method: "POST",
    path: "/card-holders",
    summary: "Say whose cards are, for all later imports",
    json: card.holdersSchema,
    answer: { status: 200, json: z.object({ assigned: z.int() }) },
  },
  async ({ actor, request }) =>
    json(await assignCards(actor, parseInput(card.holdersSchema, await jsonOf(request)).holders)),
);

export const getLines = route(
  {
    ...common,
    permission: "use:own",
    method: "GET",
    path: "/card-lines",
    summary: "List card lines, the newest first. Employees see their own. As CSV, the list is whole",
    query: card.lineQuerySchema.extend({ format: oneOf(["json", "csv"]).default("json") }),
    answer: { status: 200, json: z.array(card.listedLineSchema), files: ["text/csv"] },
  },
  async ({ actor, request, query: { format, ...query } }) =>
    format === "csv" ? downloadAnswer(exportLines(actor, query)) : pageAnswer(request, await listLines(actor, query)),
);

export const patchLine = route(
  {
    ...common,
    permission: "use:own",
    method: "PATCH",
    path: "/card-lines/{id}",
    summary: "Match a line by hand, undo its match, set it aside, or mark it as personal",
    json: card.lineChangeSchema,
    answer: { status: 200, json: card.cardLineSchema },
  },
  async ({ actor, id, request }) =>
    json(await changeLine(actor, id, parseInput(card.lineChangeSchema, await jsonOf(request)))),
);
