import { expect, it } from "vitest";
import { logicWith } from "../../support/logic.ts";
import { compileWith } from "../../support/sheets.ts";

const record = (name, pk, sk) =>
  `record({ name: "${name}", pk: "${pk}", sk: "${sk}", schema: z.object({ id: z.string() }) })`;
const route = (path) => `route({ method: "GET", path: "${path}", handler: async () => {} })`;

it.each([
  [`{ records: [${record("a", "PLAYER#{id}", "WALLET")}] }`, /not the backend's own, as PLAYER is/],
  [`{ records: [${record("a", "{id}", "A")}] }`, /must start with a word/],
  [`{ records: [${record("a", "A#{ID}", "A")}] }`, /name the field "ID"/],
  [`{ records: [${record("a", "A", "A#{id}")}, ${record("b", "A", "{id}")}] }`, /share partitions/],
  [`{ records: [${record("a", "A", "A")}, ${record("a", "B", "B")}] }`, /Two records/],
  [`{ routes: { a: ${route("/a/{x}")}, b: ${route("/a/{y}")} } }`, /Two routes/],
  [`{ routes: { a: ${route("/../admin")} } }`, /is not a path/],
  ["{ routes: { a: () => {} } }", /routes.a was not made by route/],
  ["{ hooks: { playerMade() {} } }", /no hook "playerMade"/],
  ['{ onEvent: { "wallet.change"() {} } }', /"wallet.changed"/],
  ['{ sheets: [sheet({ name: "items", key: "id", row: z.object({ id: cells.id() }) })] }', /backend's own/],
  ['{ rewardKinds: [rewardKind({ name: "loot" })] }', /cannot name a kind/],
  ['{ jobs: [job({ name: "a", every: "often" })] }', /often/],
  ["{ routes: ", /logic\/index.ts:\d+: /],
])("refuses %s", (spec, message) => {
  expect(() => compileWith(logicWith(spec))).toThrow(message);
});

it("refuses a default export that defineGame did not make", () => {
  expect(() => compileWith({ "logic/index.ts": "export default {};" })).toThrow(
    /must be what defineGame returns/,
  );
});
