import fc from "fast-check";
import { expect, test } from "vitest";
import { ROLES } from "../people/actor";
import { STATUSES, planMove } from "./status";

function outcome(role, owns, from, to, allowSelfApproval = false) {
  try {
    return planMove({ key: "me", role }, { ownerKey: owns ? "me" : "other", status: from }, to, allowSelfApproval);
  } catch (error) {
    return error.status;
  }
}

// A row for each present status and a column for each wanted one: draft, pending_review, approved, rejected.
const table = (role, owns) => STATUSES.map((from) => STATUSES.map((to) => outcome(role, owns, from, to)));

test("an owner sends, takes back and sends again", () => {
  expect(table("employee", true)).toEqual([
    [null, "submitted", 403, 403],
    ["withdrawn", null, 403, 403],
    [409, 403, 403, 403],
    [409, "submitted", 403, 403],
  ]);
});

test("finance moves between review, approved and rejected, and sends a draft that it uploaded", () => {
  expect(table("finance", false)).toEqual([
    [null, "submitted", 409, 409],
    [403, null, "approved", "rejected"],
    [403, "reopened", null, "rejected"],
    [403, "reopened", "approved", null],
  ]);
});

test("a decision always needs finance, and someone else unless self-approval is on", () => {
  const [role, from, to] = [ROLES, STATUSES, ["approved", "rejected"]].map((values) => fc.constantFrom(...values));
  const property = fc.property(role, fc.boolean(), from, to, fc.boolean(), (role, owns, from, to, allowed) => {
    const isForbidden = role === "employee" || (owns && !allowed);
    return (outcome(role, owns, from, to, allowed) === 403) === isForbidden;
  });
  fc.assert(property, { numRuns: 1000 });
});
