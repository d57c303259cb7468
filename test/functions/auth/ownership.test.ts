import { expect, it } from "vitest";
import { newSteamId, ok, playerOf, setSteamUser, steamLogin, steamTicket } from "../../support/accounts.ts";
import { cart, inParallel } from "../../support/api.ts";
import { useBackend } from "../../support/backend.ts";
import { newCharacter } from "../../support/economy.ts";

const backend = useBackend({
  sheets: {
    "SteamApps.csv": "AppId #key,Rewards\n480,50 gems\n481,1 entitlement/premium + 60 gold + 2 item/potion",
  },
});

async function holdings({ id }) {
  const player = backend.actingFor(id);
  const [wallet, me, items] = await Promise.all([
    ok(player.get("/v1/wallet")),
    ok(player.get("/v1/me")),
    player.list("/v1/inventory"),
  ]);
  const potions = items.find(({ itemId }) => itemId === "potion")?.quantity ?? 0;
  return { ...wallet.balances, potions, premium: me.entitlements.length === 1 };
}
const NOTHING = { gold: 100, gems: 0, potions: 0, premium: false };
const DLC = { gold: 160, gems: 0, potions: 2, premium: true };

async function owner(apps) {
  const steamId = newSteamId();
  await setSteamUser(backend, steamId, { apps });
  return { steamId, ...(await playerOf(backend, steamLogin(backend, steamId))) };
}
const sync = async (player) => (await ok(player.post("/v1/me/steam/ownership"))).apps;
const link = async (player, steamId) =>
  ok(player.post("/v1/me/identities", { provider: "steam", ticket: await steamTicket(backend, steamId) }));

it("grants each owned app once, however many logins and requests race", async () => {
  const steamId = newSteamId();
  await setSteamUser(backend, steamId, { apps: { 480: "owned", 481: "owned", 999: "owned" } });
  const [player] = await inParallel(4, () => playerOf(backend, steamLogin(backend, steamId)));
  await inParallel(3, () => sync(player));

  expect(await holdings(player)).toEqual({ ...DLC, gems: 50 });
  expect(
    (await player.list("/v1/wallet/ledger")).map(({ source, reference }) => `${source} ${reference}`).sort(),
  ).toEqual(["starting_grant undefined", "steam_app 480", "steam_app 481"]);
});

it("grants nothing for a borrowed or refunded copy, until it is bought", async () => {
  const player = await owner({ 480: "refunded", 481: "borrowed" });
  expect([await holdings(player), (await sync(player)).map(({ ownership }) => ownership)]).toEqual([
    NOTHING,
    ["not_owned", "borrowed"],
  ]);

  await setSteamUser(backend, player.steamId, { apps: { 481: "owned" } });
  expect((await sync(player))[1].granted).toHaveLength(3);
  expect(await holdings(player)).toEqual(DLC);
});

it("takes a refunded app's rewards back once, and gives back just those if it is bought again", async () => {
  const player = await owner({ 481: "owned" });
  await ok(backend.revoke(player, "1 item/potion"));
  await ok(player.post("/v1/purchases", cart("iron-sword", 5)), 201);
  await setSteamUser(backend, player.steamId, { apps: { 481: "refunded" } });
  await inParallel(3, () => sync(player));
  expect(await holdings(player)).toEqual({ ...NOTHING, gold: -50 });

  await setSteamUser(backend, player.steamId, { apps: { 481: "owned" } });
  await inParallel(3, () => sync(player));
  expect(await holdings(player)).toEqual({ ...DLC, gold: 10, potions: 1 });
});

it("leaves an entitlement that the player has from another source too, whichever came first", async () => {
  const player = await owner({ 481: "owned" });
  await ok(backend.grant(player, "1 entitlement/premium"));
  for (const state of ["refunded", "owned", "refunded"]) {
    await setSteamUser(backend, player.steamId, { apps: { 481: state } });
    await sync(player);
    expect((await holdings(player)).premium).toBe(true);
  }
});

it("grants on linking, and never again to whoever links the account after an unlinking or an erasure", async () => {
  const steamId = newSteamId();
  await setSteamUser(backend, steamId, { apps: { 481: "owned" } });
  const [first, second] = await inParallel(2, () => backend.player());
  await link(first, steamId);
  await backend.settle();
  await ok(first.delete("/v1/me/identities?provider=steam"), 204);
  await link(second, steamId);
  await sync(second);
  expect([await holdings(first), await holdings(second)]).toEqual([DLC, NOTHING]);

  for (const player of [first, second]) await ok(player.delete("/v1/me"), 202);
  await backend.advance("1m");
  expect(JSON.stringify(await backend.scan())).not.toContain(steamId);
  expect(await holdings(await playerOf(backend, steamLogin(backend, steamId)))).toEqual(NOTHING);
});

it("lets a login through when only the ownership check fails, and grants a minute later", async () => {
  await backend.anonymous.post("/local/steam/failures", { shape: "garbled", path: "Ownership" });
  const player = await owner({ 481: "owned" });
  expect([await holdings(player), backend.logged.splice(0).length]).toEqual([NOTHING, 1]);
  await backend.advance("1m");
  expect(await holdings(player)).toEqual(DLC);
});

it("finds a refund by itself, though the player has unlinked the account", async () => {
  const player = await owner({ 481: "owned" });
  await ok(player.post("/v1/me/identities", { provider: "guest", guestSecret: "s".repeat(22) }));
  await ok(player.delete("/v1/me/identities?provider=steam"), 204);
  await setSteamUser(backend, player.steamId, { apps: { 481: "refunded" } });
  await backend.advance("15d");
  expect(await holdings(player)).toEqual(NOTHING);
});

it("takes a refunded stack back from the character who was given it", async () => {
  const player = await owner({ 481: "owned" });
  const [{ id: instanceId }] = await player.list("/v1/inventory");
  await ok(player.post(`${(await newCharacter(player)).path}/items`, { instanceId }));
  await setSteamUser(backend, player.steamId, { apps: { 481: "refunded" } });
  await sync(player);
  expect(await holdings(player)).toEqual(NOTHING);
});
