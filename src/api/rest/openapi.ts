import { z } from "zod";
import { errorSchema } from "@/domain/errors/error-schema";
import { roleFor } from "@/domain/people/permissions";
import { settings } from "@/infra/settings";
import manifest from "../../../package.json";
import * as balances from "./balances";
import * as cards from "./cards";
import * as company from "./company";
import * as expenses from "./expenses";
import * as files from "./files";
import * as health from "./health";
import * as imports from "./imports";
import * as mail from "./mail";
import * as payRuns from "./pay-runs";
import * as people from "./people";
import * as reports from "./reports";
import type { Description } from "./route";
import * as uploads from "./uploads";

const ROUTES: Description[] = [
  uploads,
  mail,
  expenses,
  files,
  reports,
  payRuns,
  balances,
  cards,
  company,
  people,
  imports,
  health,
].flatMap((routes) => Object.values(routes));

function schemaOf(schema: z.ZodType, io: "input" | "output") {
  const converted = z.toJSONSchema(schema, { io });
  delete converted.$schema;
  return converted;
}

function parametersOf(schema: z.ZodObject | undefined, place: "path" | "query" | "header") {
  const { properties = {}, required = [] } = schema ? schemaOf(schema, "input") : {};
  return Object.entries(properties).map(([name, field]) => ({
    name,
    in: place,
    required: required.includes(name),
    description: typeof field === "object" ? field.description : undefined,
    schema: field,
  }));
}

const contentOf = (type: string, schema: z.ZodType | undefined, io: "input" | "output") =>
  schema && { [type]: { schema: schemaOf(schema, io) } };

function operationOf(route: Description) {
  const { method, path, tag, summary, permission, query, headers, json, form, takesFile, answer } = route;
  const role = permission && roleFor(permission);
  const body = {
    ...contentOf("multipart/form-data", form, "input"),
    ...contentOf("application/json", json, "input"),
    ...contentOf("application/octet-stream", takesFile ? z.file() : undefined, "input"),
  };
  const inPath = path.match(/(?<=\{)\w+/g) ?? [];
  const content = {
    ...contentOf("application/json", answer.json, "output"),
    ...Object.fromEntries((answer.files ?? []).map((type) => [type, {}])),
  };
  return {
    operationId: `${method} ${path}`.toLowerCase().match(/\w+/g)?.join("_"),
    tags: [tag],
    summary,
    description: role && role !== "employee" ? `Needs the ${role} role.` : undefined,
    security: role ? undefined : [],
    parameters: [
      ...parametersOf(z.object(Object.fromEntries(inPath.map((name) => [name, z.string()]))), "path"),
      ...parametersOf(query, "query"),
      ...parametersOf(headers, "header"),
    ],
    requestBody: Object.keys(body).length > 0 ? { required: true, content: body } : undefined,
    responses: {
      [answer.status]: { description: "Done.", content },
      default: { $ref: "#/components/responses/Error" },
    },
  };
}

export function openApiDocument() {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of ROUTES) (paths[route.path] ??= {})[route.method.toLowerCase()] = operationOf(route);
  const description =
    "400 a bad file or body; 401 no or wrong credentials; 403 not allowed; 404; 409 a conflict; 413 too large; " +
    "422 bad fields, all at once; 429 too many requests; 503 or 507 a service or the disk fails.";
  return {
    openapi: "3.1.0",
    info: {
      title: `${settings().APP_NAME} API`,
      version: manifest.version,
      description: "Expense receipts: upload, review, report and pay.",
    },
    security: [{ apiKey: [] }],
    paths,
    components: {
      securitySchemes: { apiKey: { type: "apiKey", in: "header", name: "X-API-Key" } },
      responses: { Error: { description, content: contentOf("application/json", errorSchema, "output") } },
    },
  };
}
