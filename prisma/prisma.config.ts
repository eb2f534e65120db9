import { defineConfig } from "prisma/config";

// Prisma's command line only generates the client and compares schemas. The app applies the migrations itself.
export default defineConfig({ schema: "schema.prisma", datasource: { url: "file::memory:" } });
