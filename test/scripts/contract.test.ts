import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { breakingApiChanges } from "../../scripts/contract/openapi-changes.ts";
import { breakingSurfaceChanges } from "../../scripts/contract/surface.ts";
import { CONTRACT, checkReply } from "../support/contract.ts";

const buy = (document) => document.paths["/v1/purchases"].post;
const cartOf = (document) => buy(document).requestBody.content["application/json"].schema;
const orderOf = (document) => buy(document).responses[201].content["application/json"].schema;

function changesAfter(edit) {
  const edited = structuredClone(CONTRACT);
  edit(edited);
  return breakingApiChanges(CONTRACT, edited);
}

it.each([
  [(api) => delete api.paths["/v1/wallet"], "GET /v1/wallet is gone"],
  [(api) => buy(api).security.pop(), "buyItems has fewer callers"],
  [(api) => cartOf(api).required.push("note"), "buyItems.body.note is now required"],
  [(api) => cartOf(api).properties.lines.maxItems--, "buyItems.body.lines has a tighter maxItems"],
  [(api) => buy(api).parameters.pop(), "buyItems.header.Idempotency-Key is gone"],
  [(api) => delete orderOf(api).properties.balances, "buyItems.reply.balances is gone"],
  [
    (api) => Object.assign(orderOf(api).properties.id, { type: ["string", "null"] }),
    "buyItems.reply.id can now be null",
  ],
  [(api) => api.components.schemas.Me.required.shift(), "getMe.reply.id is now optional"],
  [
    (api) => delete api["x-events"]["wallet.changed"].data.properties.changes,
    "wallet.changed.changes is gone",
  ],
])("finds a break of the API: %#", (edit, found) => {
  expect(changesAfter(edit)).toContain(found);
});

it("lets the API grow", () => {
  const changes = changesAfter((api) => {
    cartOf(api).properties.note = { type: "string" };
    cartOf(api).properties.lines.maxItems++;
    orderOf(api).required.push("tax");
    api.paths["/v1/new"] = api.paths["/v1/wallet"];
  });
  expect(changes).toEqual([]);
});

it("finds a name that has gone, and a column that has become required", () => {
  const before = JSON.parse(readFileSync("contract/surface.json", "utf8"));
  const after = {
    ...before,
    exports: [...before.exports.filter((name) => name !== "questkeep/client createClient"), "questkeep More"],
    requiredColumns: [...before.requiredColumns, "Items Price", "NewSheet Id"],
  };
  expect(breakingSurfaceChanges(before, after)).toEqual([
    "exports: questkeep/client createClient is gone",
    "columns: Items Price is required",
  ]);
});

it.each([
  [200, { balances: { gold: "many" }, version: 1 }, /must be integer/],
  [418, {}, /which the document lacks/],
  [403, { code: "grumpy" }, /a code that the document lacks/],
])("fails a test whose reply of %i is not as documented", (status, body, reason) => {
  const headers = new Headers({ "x-request-id": "1", "content-type": "application/json" });
  expect(() => checkReply({ method: "GET", path: "/v1/wallet", reply: { status, body, headers } })).toThrow(
    reason,
  );
});
