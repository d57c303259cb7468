import { beforeAll, describe, expect, it } from "vitest";
import { apiFunctions } from "../../../functions/index.ts";
import { ROLES } from "../../../shared/identity/api-key.ts";
import { keyWithRole, ok } from "../../support/accounts.ts";
import { callerOf, cart } from "../../support/api.ts";
import { expectProblem, useBackend } from "../../support/backend.ts";
import { given, newCharacter } from "../../support/economy.ts";
import { contentOf, newCreation, uploaded } from "../../support/files.ts";

const backend = useBackend();
const routes = apiFunctions.flatMap((each) => Object.values(each.routes));
const guarded = routes.filter(({ access }) => access !== "public");

it("leaves only logins, providers' webhooks and what describes the backend open to anyone", () => {
  const open = routes.filter(({ access }) => access === "public").map(({ path }) => path);
  expect(open.filter((path) => !/^\/v1\/(auth|webhooks)\//.test(path)).sort()).toEqual([
    "/.well-known/jwks.json",
    "/dashboard",
    "/dashboard/{file}",
    "/openapi.json",
    "/v1/health",
    "/v1/sessions/refresh",
  ]);
  const writes = routes.filter(({ method, path }) => method !== "GET" && path.startsWith("/v1/admin/"));
  expect(writes.filter(({ access }) => !Array.isArray(access) || access.includes("viewer"))).toEqual([]);
});

describe("every guarded route", () => {
  const keys = {};
  let [owner, stranger, owned, before] = [];
  beforeAll(async () => {
    for (const role of ROLES) keys[role] = (await keyWithRole(backend, role)).key;
    [owner, stranger] = [await backend.player(), await backend.player()];
    await ok(owner.put("/v1/storage/secret", { value: 1 }));
    owned = {
      sessions: (await owner.list("/v1/sessions"))[0].id,
      inventory: await given(backend, owner, "1 item/iron-sword"),
      characters: (await newCharacter(owner)).id,
      trades: (
        await ok(
          owner.post("/v1/trades", {
            toPlayerId: (await backend.player()).id,
            give: { balances: { gold: 1 } },
          }),
          201,
        )
      ).id,
      files: (await uploaded(owner, { a: "text" })).id,
      creations: (await newCreation(owner)).id,
      messages: (
        await ok(
          backend.admin.post(`/v1/admin/players/${owner.id}/messages`, { title: "T", rewards: "1 gold" }),
          201,
        )
      ).id,
      purchases: (await ok(owner.post("/v1/purchases", cart("potion")), 201)).id,
    };
    before = await backend.scan();
  });

  it.each(guarded)(
    "$method $path refuses no token, another player's and a weak key",
    async ({ method, path, access }) => {
      const send = (bearer) =>
        callerOf(backend.url, bearer, { "x-player-id": owner.id }).send(
          method,
          path.replace(/\{\w+\}/g, owner.id),
        );

      expectProblem(await send(undefined), 401, "unauthenticated");
      expectProblem(await send("no-such-key"), 401, "unauthenticated");
      expectProblem(await send(stranger.login.accessToken), 403, "forbidden");
      if (Array.isArray(access)) expectProblem(await send(owner.login.accessToken), 403, "forbidden");
      const allowed = Array.isArray(access) ? access : ["server", "admin"];
      for (const role of ROLES.filter((each) => !allowed.includes(each)))
        expectProblem(await send(keys[role]), 403, "forbidden");
      expect(await backend.scan()).toEqual(before);
    },
  );

  /** Their ids name what every player may see. Any other `{id}` needs a record of the owner's above. */
  const SHARED_IDS = ["/v1/offers/{id}/prepare", "/v1/players/{id}", "/v1/me/entitlements/{id}"];
  /** So do the rows of progression's sheets. Anyone's character can be read, as far as its player's profile allows. */
  const isShared = ({ method, path }) =>
    SHARED_IDS.includes(path) ||
    path.startsWith("/v1/progress/") ||
    (method === "GET" && path.startsWith("/v1/characters/"));
  const bodies = () => ({
    status: { status: "inUse" },
    pick: { dropIds: [0] },
    purse: { balances: {} },
    uploads: { files: [{ name: "a", ...contentOf("") }] },
    items: { instanceId: owned.inventory },
    "{context}": { instanceId: owned.inventory },
  });
  const byId = guarded.filter(
    (route) => !Array.isArray(route.access) && route.path.includes("{id}") && !isShared(route),
  );

  it.each(byId)("$method $path does not find another player's record", async ({ method, path }) => {
    const id = owned[path.split("/")[2]];
    expect(id).toBeDefined();
    const body = method === "DELETE" ? undefined : bodies()[path.split("/").at(-1)];
    expectProblem(
      await stranger.send(
        method,
        path
          .replace("{id}", id)
          .replace(/\{\w+\}/, owned.inventory)
          .replace(/files$/, "files?name=a"),
        body,
      ),
      404,
      "not_found",
    );
    expect(await backend.scan()).toEqual(before);
  });
});

describe("a key", () => {
  it("writes nothing for an unknown key whose request is otherwise good", async () => {
    const player = await backend.player();
    const before = await backend.scan();
    const intruder = callerOf(backend.url, "no-such-key", { "x-player-id": player.id });

    expectProblem(await intruder.post("/v1/purchases", cart("potion"), { key: "k" }), 401, "unauthenticated");
    expectProblem(
      await intruder.post(`/v1/admin/players/${player.id}/grants`, { rewards: "1 gold", reason: "r" }),
      401,
      "unauthenticated",
    );
    expect(await backend.scan()).toEqual(before);
  });

  it("reads nothing but the key for an unknown key", async () => {
    const player = await backend.player();
    const reply = await callerOf(backend.url, "no-such-key", { "x-player-id": player.id }).get("/v1/storage");
    expect([reply.status, reply.usage.read]).toEqual([401, 1]);
  });

  it("makes a key name a player who exists", async () => {
    expectProblem(await backend.admin.get("/v1/wallet"), 400, "invalid_request", "X-Player-Id");
    expectProblem(await backend.actingFor("nobody").put("/v1/storage/a", { value: 1 }), 404, "not_found");
  });
});
