import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { closeServer, listen } from "../../lib/local/http.ts";
import { newSteamId, ok } from "../support/accounts.ts";
import { cart, scanTable } from "../support/api.ts";
import { given } from "../support/economy.ts";
import { gameWith } from "../support/folders.ts";
import { FULL_LOGIC } from "../support/logic.ts";
import { openSocket } from "../support/sockets.ts";
import { synthesize } from "../support/synth.ts";
import { openAccount } from "./deploy.ts";
import { optionsFor, startProviders, ticketFor } from "./providers.ts";

it("runs a game's routes, frames, hooks, jobs and export in the bundles, under their policies", async () => {
  const providers = await startProviders();
  const oracle = createServer((request, response) => response.end(request.headers.authorization));
  onTestFinished(() => Promise.all([providers.close(), closeServer(oracle)]));
  const url = `http://${await listen(oracle, 0)}`;
  const account = await openAccount();
  onTestFinished(account.close);
  await account.deploy(synthesize({ game: gameWith(FULL_LOGIC), options: optionsFor(providers) }));
  const { api, cloud } = account;

  const player = await api.player();
  const weaponId = await given(api, player, "1 item/iron-sword + 2 xp + 1 stamina/blue");
  await ok(player.post("/v1/game/bounties/wolf", { weaponId }, { key: "k" }), 201);
  await ok(player.post("/v1/purchases", cart("potion")), 201);
  await ok(player.post("/v1/leaderboards/high-score/scores", { score: 5000 }), 409);
  await ok(player.post("/v1/game/notes", { notes: [{ book: "a", page: 1, text: "", topic: "b" }] }), 204);
  expect(await player.list("/v1/game/topics/b")).toHaveLength(1);
  expect(await ok(player.post("/v1/game/consultations", { url }))).toEqual({ answer: "Bearer sesame" });
  await ok(
    player.post("/v1/me/identities", { provider: "steam", ticket: ticketFor(providers, newSteamId()) }),
  );
  expect(await ok(player.get("/v1/game/persona"))).toHaveLength(1);
  const { ask } = await openSocket(api, player.login.accessToken);
  expect((await ask({ type: "game.bump", data: { name: "taps" } })).data).toEqual({ count: 1 });
  expect((await ok(api.anonymous.get("/openapi.json"))).paths).toHaveProperty(["/v1/game/persona"]);
  await cloud.tick();
  await cloud.settle();
  expect(await ok(player.get(`/v1/game/tallies/${player.id}`))).toEqual({
    "logins by guest": 1,
    bounties: 1,
    consultations: 1,
    heard: 1,
    spent: 10,
    stamina: 6,
    taps: 1,
    xp: 2,
  });

  await ok(player.post("/v1/me/export"), 202);
  await cloud.settle();
  expect(await player.list("/v1/me/export")).toContainEqual(expect.objectContaining({ section: "game" }));
  expect((await scanTable(account.table)).map(({ sk }) => sk)).toContain("SCHEDULE#game.nightly");
  expect([account.denied, account.hostErrors]).toEqual([[], []]);
});
