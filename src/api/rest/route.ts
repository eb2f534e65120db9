import { z } from "zod";
import { Refusal, invalid } from "@/domain/errors/errors";
import type { Actor } from "@/domain/people/actor";
import { requirePermission, type Permission } from "@/domain/people/permissions";
import { parseInput } from "@/domain/text/fields";
import { errorAnswer } from "../answers";
import { callerOf, requireActor } from "../auth/caller";

interface Call<Query> {
  actor: Actor;
  request: Request;
  /** The path's `{id}` or `{employee_id}`. */
  id: string;
  /** The path's `{file_id}` and `{adjustment_id}`, where it has them. */
  fileId?: string;
  adjustmentId?: string;
  query: Query;
}

/** A route's description in the OpenAPI file. */
export interface Description {
  method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  path: string;
  tag: string;
  summary: string;
  /** Without one the route is public. */
  permission?: Permission;
  takesBearer?: boolean;
  query?: z.ZodObject;
  headers?: z.ZodObject;
  json?: z.ZodType;
  form?: z.ZodType;
  /** The body is a file's bytes. */
  takesFile?: boolean;
  answer: { status: number; json?: z.ZodType; files?: string[] };
}

interface PathParams {
  id?: string;
  employee_id?: string;
  file_id?: string;
  adjustment_id?: string;
}

export interface Route extends Description {
  respond(request: Request, params: PathParams): Promise<Response>;
}

function queryOf<Query extends z.ZodObject>(schema: Query, request: Request): z.output<Query> {
  const parameters = new URL(request.url).searchParams;
  const given = Object.entries(schema.shape).flatMap(([name, field]): [string, unknown][] => {
    const values = [...new Set(parameters.getAll(name))].filter((value) => value !== "");
    if (values.length === 0) return [];
    if (field instanceof z.ZodOptional && field.unwrap() instanceof z.ZodArray) return [[name, values]];
    if (values.length > 1) throw invalid({ [name]: "Give this only once." });
    return [[name, values[0]]];
  });
  return parseInput(schema, Object.fromEntries(given));
}

/** Requires the route's permission. Services check it again; this check refuses a request before its body is read. */
export function route<Query extends z.ZodObject>(
  description: Description & { permission: Permission; query?: Query },
  handle: (call: Call<z.output<Query>>) => Promise<Response>,
): Route {
  return {
    ...description,
    async respond(
      request,
      { employee_id: employeeId = "", id = employeeId, file_id: fileId, adjustment_id: adjustmentId },
    ) {
      const actor = requireActor(await callerOf(request, description.takesBearer));
      requirePermission(actor, description.permission);
      const query = description.query ? queryOf<Query>(description.query, request) : ({} as z.output<Query>);
      return handle({ actor, request, id, fileId, adjustmentId, query });
    },
  };
}

/** Next.js handlers for one path. It would answer a method that has none with an empty body. */
export function serve(...routes: Pick<Route, "method" | "respond">[]) {
  const allowed = routes.map(({ method }) => method).join(", ");
  async function handler(request: Request, context: { params: Promise<PathParams | undefined> }): Promise<Response> {
    try {
      const match = routes.find(({ method }) => method === (request.method === "HEAD" ? "GET" : request.method));
      if (!match) throw new Refusal(405, "method_not_allowed", `This route takes ${allowed}.`, {}, { Allow: allowed });
      return await match.respond(request, (await context.params) ?? {});
    } catch (error) {
      return errorAnswer(request, error);
    }
  }
  return { GET: handler, POST: handler, PUT: handler, PATCH: handler, DELETE: handler };
}
