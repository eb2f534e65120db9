import pg from "pg";
import { expect, test } from "vitest";
import { poolOptions } from "./postgres-address";

const read = (query, own) =>
  new pg.Client(poolOptions(`postgres://a:b@127.0.0.1/c?${query}`, own)).connectionParameters;

test("the certificate is checked only where psql checks it", () => {
  expect(read("sslmode=require").ssl).toEqual({ rejectUnauthorized: false });
  expect(read("sslmode=verify-full").ssl).toEqual({});
  expect(read("sslmode=disable").ssl).toBe(false);
});

test("options in the address are kept, and cannot replace the safety options", () => {
  expect(read("options=-c%20jit%3Don", "-c jit=off").options).toBe("-c jit=on -c jit=off");
});
