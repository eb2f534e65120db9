import js from "@eslint/js";
import { createNodeResolver, importX } from "eslint-plugin-import-x";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, includeIgnoreFile } from "eslint/config";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import tseslint from "typescript-eslint";

const at = (name) => fileURLToPath(new URL(name, import.meta.url));

const ENTRY_POINT = [
  "domain",
  "services",
  "infra/settings.ts",
  "infra/log.ts",
  "infra/metrics.ts",
  "infra/shared.ts",
  "infra/tokens.ts",
];

/** What each folder under src may import, besides itself. */
const MAY_IMPORT = {
  domain: [],
  infra: ["domain"],
  services: ["domain", "infra"],
  api: ENTRY_POINT,
  jobs: ENTRY_POINT,
  cli: [...ENTRY_POINT, "api/server", "jobs"],
  bench: ["domain", "infra", "services"],
  ui: ["domain"],
  client: ["domain", "ui", "api/trpc/router.ts"],
  components: ["domain", "ui", "client"],
  ...Object.fromEntries(
    readdirSync(at("src/features")).map((name) => [`features/${name}`, ["domain", "ui", "client", "components"]]),
  ),
  app: ["domain", "ui", "client", "features", "api"],
};

/** The subjects of src/services. Each may import only those before it. */
const SUBJECTS = [
  ...["errors", "tables", "history", "company", "storage", "jobs", "mail", "allowances"],
  ...["changes", "autofill", "flags", "matching", "routing", "settle"],
  ...["settings", "rates", "people", "sign-in", "expenses", "files", "reading", "approvals", "mail-in", "reports"],
  ...["cards", "pay-runs", "balances", "verify", "retention", "system", "backup", "demo"],
];

const unordered = readdirSync(at("src/services")).filter((name) => !SUBJECTS.includes(name));
if (unordered.length > 0) throw new Error(`Give src/services/${unordered[0]} its place in SUBJECTS.`);

const zones = [
  ...Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
    target: at(`src/${folder}`),
    from: at("src"),
    except: [folder, ...allowed],
    message: `src/${folder} may import only: ${allowed.join(", ") || "itself"}.`,
  })),
  ...SUBJECTS.map((subject, place) => ({
    target: at(`src/services/${subject}`),
    from: at("src/services"),
    except: SUBJECTS.slice(0, place + 1),
    message: `services/${subject} may import only the subjects before it in SUBJECTS, in eslint.config.mjs.`,
  })),
];

/** The tables of an expense and of what is derived from it, each with the only code that may write it. */
const WRITERS = [
  [["Receipt"], ["src/services/changes/**", "src/infra/db/run-locks.ts"]],
  [["ExpenseFile", "ExpenseLine", "Reading"], ["src/services/changes/**"]],
  [["Flag", "Fingerprint"], ["src/services/flags/**"]],
  [["ReceiptText"], ["src/services/settle/search.ts"]],
];

/** These fill an empty database in bulk, and edit a backup's own copy of it. */
const BULK_WRITERS = ["src/services/demo/fill.ts", "src/services/backup/removals.ts"];

function writesTo(table) {
  const model = table[0].toLowerCase() + table.slice(1);
  const statement = `/(INSERT INTO|UPDATE|DELETE FROM) "${table}"/`;
  return [
    `MemberExpression[object.property.name="${model}"][property.name=/^(create|update|upsert|delete)/]`,
    `CallExpression[callee.name=/^(insertRows|insertNumbered|updateRows|upsertRow)$/] > Literal[value="${table}"]`,
    `TemplateElement[value.raw=${statement}]`,
    `Literal[value=${statement}]`,
  ].map((selector) => ({ selector, message: `Change an expense with changeExpense. ${table} has its own writer.` }));
}

/** A later entry replaces an earlier one's options, so each writer is given all that it still may not do. */
const writerRules = ["src/**/*.{ts,tsx}", ...new Set(WRITERS.flatMap(([, writers]) => writers))].map((files) => ({
  files: [files],
  ignores: ["**/*.test.ts", ...BULK_WRITERS],
  rules: {
    "no-restricted-syntax": [
      "error",
      ...WRITERS.flatMap(([tables, writers]) => (writers.includes(files) ? [] : tables.flatMap(writesTo))),
    ],
  },
}));

const extensions = [".ts", ".tsx", ".mjs", ".js", ".json"];
const prisma = { group: ["@prisma/*", "better-sqlite3"], message: "The database is used in infra and services only." };

/** Node's own, and those that browser tests use inside a page. */
const TEST_GLOBALS = [
  ...Object.getOwnPropertyNames(globalThis),
  ...["window", "document", "navigator", "caches", "DataTransfer", "DragEvent", "ClipboardEvent"],
];

export default defineConfig(
  includeIgnoreFile(at(".gitignore")),
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["**/*.mjs"], rules: { "no-undef": "off" } },
  {
    // The compiler does not check tests, so a missing import would show only when its line runs.
    files: ["e2e/**/*.ts", "src/**/*.test.ts"],
    languageOptions: { globals: Object.fromEntries(TEST_GLOBALS.map((name) => [name, "readonly"])) },
    rules: { "no-undef": "error" },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    ignores: ["**/*.test.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: at(".") } },
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": extensions,
      "import-x/parsers": { "@typescript-eslint/parser": [".ts", ".tsx"] },
      "import-x/resolver-next": [createNodeResolver({ extensions, alias: { "@": [at("src")] } })],
    },
    rules: {
      "import-x/no-restricted-paths": ["error", { zones }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "no-restricted-imports": ["error", { patterns: [prisma] }],
      "no-restricted-properties": [
        "error",
        { object: "process", property: "env", message: "Read it in infra/settings.ts." },
      ],
      "@typescript-eslint/only-throw-error": ["error", { allowThrowingUnknown: true }],
    },
  },
  writerRules,
  { files: ["src/{infra,services}/**"], rules: { "no-restricted-imports": "off" } },
  { files: ["src/infra/settings.ts"], rules: { "no-restricted-properties": "off" } },
  {
    files: ["src/domain/**"],
    ignores: ["**/*.test.ts"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [prisma, { group: ["node:*"], message: "domain runs in browsers too." }] },
      ],
    },
  },
  { files: ["src/{app,client,components,features,ui}/**"], extends: [reactHooks.configs.flat.recommended] },
);
