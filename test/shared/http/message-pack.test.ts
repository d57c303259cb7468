import { decode, encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, it } from "vitest";
import { jsonFromMessagePack } from "../../../shared/http/message-pack/reading.ts";
import { Problem } from "../../../shared/problem.ts";
import { ok } from "../../support/accounts.ts";
import { cart } from "../../support/api.ts";
import { expectProblem, useBackend } from "../../support/backend.ts";

const backend = useBackend();
const PACKED = { "content-type": "application/msgpack" };
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

async function packed({ login }, method, path, body?, headers = {}) {
  const response = await fetch(backend.url + path, {
    method,
    body,
    headers: {
      authorization: `Bearer ${login.accessToken}`,
      accept: "application/msgpack",
      ...PACKED,
      ...headers,
    },
  });
  const bytes = new Uint8Array(await response.arrayBuffer());
  const type = response.headers.get("content-type");
  return {
    status: response.status,
    headers: response.headers,
    type,
    body: type?.includes("msgpack") ? decode(bytes, { useBigInt64: true }) : undefined,
  };
}

it("takes and gives MessagePack, and a repeat may be in either format", async () => {
  const player = await backend.player();
  const first = await packed(player, "POST", "/v1/purchases", encode(cart("potion")), {
    "idempotency-key": "k",
  });
  const repeat = await player.post("/v1/purchases", cart("potion"), { key: "k" });
  expect([first.status, first.body, repeat.headers.get("idempotent-replayed")]).toEqual([
    201,
    repeat.body,
    "true",
  ]);
  expect((await packed(player, "DELETE", "/v1/storage/none")).status).toBe(204);
  expect((await packed(player, "GET", "/v1/storage/none")).type).toBe("application/problem+json");

  const config = await packed(player, "GET", "/v1/config");
  expect([config.body, config.headers.get("content-encoding")]).toEqual([
    await ok(player.get("/v1/config")),
    "gzip",
  ]);
  expect(
    (await packed(player, "GET", "/v1/config", undefined, { "if-none-match": config.headers.get("etag") }))
      .status,
  ).toBe(304);
});

it.each([
  ["application/x-msgpack", "application/x-msgpack"],
  ["application/json;q=0.5, Application/vnd.msgpack", "application/vnd.msgpack"],
  ["application/json, application/msgpack;q=0.5", "application/json"],
  ["application/msgpack;q=0", "application/json"],
  ["*/*", "application/json"],
])("answers %s with %s", async (accept, type) => {
  expect((await packed(await backend.player(), "GET", "/v1/wallet", undefined, { accept })).type).toBe(type);
});

it("keeps 64-bit integers exact in a stored value, and refuses them elsewhere", async () => {
  const player = await backend.player();
  const value = [2n ** 64n - 1n, -(2n ** 63n), 2n ** 40n, 4_000_000_000, 0.5, "12345678901234567890"];
  expect(
    (await packed(player, "PUT", "/v1/storage/a", encode({ value }, { useBigInt64: true }))).body.value,
  ).toEqual(value);
  expect((await player.get("/v1/storage/a")).text).toContain("[18446744073709551615,-9223372036854775808,");
  const raw = encode({ by: 2n ** 60n }, { useBigInt64: true });
  expectProblem(
    await player.post("/v1/storage/n/increment", undefined, { raw, headers: PACKED }),
    400,
    "invalid_request",
    "by",
  );
});

it.each([
  ["ends too soon", "dd ffffffff"],
  ["levels deep", "dd ffffffff".repeat(50_000)],
  ["appears twice", "82 a576616c7565 01 a576616c7565 02"],
  ["key is not a string", "81 01 01"],
  ["binary data", "81 a576616c7565 c4 01 00"],
  ["not UTF-8", "81 a576616c7565 a1 ff"],
  ["NaN", "81 a576616c7565 ca 7fc00000"],
  ["more after its end", "80 80"],
])("refuses a body whose fault is: %s", async (cause, bytes) => {
  const reply = await (await backend.player()).put("/v1/storage/a", undefined, {
    raw: hex(bytes),
    headers: PACKED,
  });
  expect(reply.body).toMatchObject({ status: 400, detail: expect.stringContaining(cause) });
});

it("reads whatever the library writes, and any bytes as JSON or a refusal", () => {
  const wide = fc.oneof(
    fc.jsonValue({ maxDepth: 4 }),
    fc.maxSafeInteger(),
    fc.integer({ min: -70_000, max: 70_000 }),
    fc.string({ unit: "grapheme", maxLength: 300, size: "max" }),
  );
  fc.assert(
    fc.property(
      fc.dictionary(fc.string(), fc.array(wide, { maxLength: 20, size: "max" }), {
        maxKeys: 20,
        size: "max",
      }),
      (value) => {
        expect(JSON.stringify(JSON.parse(jsonFromMessagePack(Buffer.from(encode(value)))))).toBe(
          JSON.stringify(value),
        );
      },
    ),
    { numRuns: 50 },
  );
  expect(jsonFromMessagePack(Buffer.from(encode(2 ** 60)))).toBe("1.152921504606847e+18");
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 12 }), (bytes) => {
      try {
        JSON.parse(jsonFromMessagePack(Buffer.from(bytes)));
      } catch (error) {
        expect(error).toBeInstanceOf(Problem);
      }
    }),
    { numRuns: 2000 },
  );
});
