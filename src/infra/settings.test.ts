import path from "node:path";
import { expect, test } from "vitest";
import { parseEnvFile, parseSettings } from "./settings";

test("a blank setting takes its default", () => {
  expect(parseSettings({ PORT: " ", API_KEY: "" })).toMatchObject({
    APP_URL: "http://127.0.0.1:3000",
    UPLOAD_DIR: path.resolve("data/receipts"),
  });
});

test.each([
  ["sqlite:///./receipts.db", path.resolve("receipts.db")],
  ["sqlite:////srv/receipts.db", "/srv/receipts.db"],
  ["file:./dev.db?connection_limit=1", path.resolve("dev.db")],
  ["file:///srv/receipts.db", "/srv/receipts.db"],
])("%s names %s", (DATABASE_URL, file) => {
  expect(parseSettings({ DATABASE_URL }).DATABASE_FILE).toBe(file);
});

test.each([
  ["PORT", "70000"],
  ["APP_URL", "receipts.example.com"],
  ["APP_URL", "https://example.com/receipts"],
  ["MAX_UPLOAD_BYTES", "5MB"],
  ["ALLOWED_CONTENT_TYPES", "image/png,text/html"],
  ["DATABASE_URL", "mysql://localhost/receipts"],
  ["WORKERS", "-1"],
])("%s=%s is refused by name", (name, value) => {
  expect(() => parseSettings({ [name]: value })).toThrow(name);
});

test.each(["utf8", "utf16le"])("a .env file saved on Windows as %s is read", (encoding) => {
  expect(parseEnvFile(Buffer.from('\ufeffPORT=81\r\nAPP_NAME="Café"\r\n', encoding))).toEqual({
    PORT: "81",
    APP_NAME: "Café",
  });
});
