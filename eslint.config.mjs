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

const zones = Object.entries(MAY_IMPORT).map(([folder, allowed]) => ({
  target: at(`src/${folder}`),
  from: at("src"),
  except: [folder, ...allowed],
  message: `src/${folder} may import only: ${allowed.join(", ") || "itself"}.`,
}));

const extensions = [".ts", ".tsx", ".mjs", ".js", ".json"];
const prisma = { group: ["@prisma/*", "better-sqlite3"], message: "The database is used in infra and services only." };

export default defineConfig(
  includeIgnoreFile(at(".gitignore")),
  js.configs.recommended,
  tseslint.configs.recommended,
  { files: ["**/*.mjs"], rules: { "no-undef": "off" } },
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
