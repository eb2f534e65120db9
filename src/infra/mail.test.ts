import { expect, test } from "vitest";
import { isRefusedForGood } from "./mail";

test.each([
  ["550 5.1.1 The account that you tried to reach does not exist", true],
  ["550-5.1.10 Recipient not found", true],
  ["550 No such user", true],
  ["554 5.7.1 <a@example.com>: Relay access denied", false],
  ["550 5.1.8 Sender address rejected: Domain not found", false],
  ["550 5.1.1 Sender address rejected: User unknown", false],
  ["530 5.7.0 Authentication required", false],
  ["550 relay not permitted", false],
  ["552 5.2.2 Mailbox full", false],
  ["450 4.1.1 User unknown", false],
])("whether %s means a dead address is %s", (response, isDead) => {
  expect(isRefusedForGood(Object.assign(new Error(response), { command: "RCPT TO", response }))).toBe(isDead);
});
