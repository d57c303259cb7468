import { expect } from "vitest";
import { ok } from "../support/accounts.ts";
import { equip, given, newCharacter, wornBy } from "../support/economy.ts";

export const ECONOMY_JOURNEY = {
  async "browses, opens, rolls, rents and uses items"({ api }, trip) {
    const player = await api.player();
    trip.merchant = player;
    await ok(player.put("/v1/catalog/potion/favourite"), 204);
    await ok(player.delete("/v1/catalog/potion/favourite"), 204);
    await ok(player.get("/v1/catalog/small-chest/odds"));
    const pathOf = async (rewards) => `/v1/inventory/${await given(api, player, rewards)}`;
    const [chest, crate, rental] = [
      await pathOf("1 item/small-chest"),
      await pathOf("1 item/crate"),
      await pathOf("1d item/iron-sword"),
    ];

    for (const part of ["", "/odds", "/attributes"]) await ok(player.get(chest + part));
    await ok(player.patch(`${chest}/attributes`, { client: { lucky: true } }));
    await ok(api.actingFor(player.id).put(`${chest}/status`, { status: "available" }));
    expect((await ok(player.post(`${chest}/open`))).granted).toHaveLength(1);
    await ok(player.post(`${crate}/roll`));
    await ok(player.post(`${crate}/pick`, { dropIds: [0] }));
    await ok(player.post(`${rental}/activate`));
    await ok(player.post(`${await pathOf("1 item/potion")}/consume`));
    await ok(player.post("/v1/inventory/retirements"));
  },

  async "equips a character, and trades it"({ api }, { merchant }) {
    const character = await newCharacter(merchant, { name: "Pedlar" });
    const { id, path } = character;
    const sword = await given(api, merchant, "1 item/iron-sword");
    await ok(equip(merchant, character, "weapon", sword));
    expect(await wornBy(merchant, character)).toEqual({ weapon: "iron-sword" });
    await ok(merchant.delete(`${path}/loadout/weapon`));
    await ok(merchant.post(`${path}/items`, { instanceId: sword }));
    await ok(merchant.get(`${path}/items`));
    await ok(merchant.delete(`${path}/items/${sword}`));
    await ok(merchant.patch(path, { isDefault: true }));
    await ok(api.actingFor(merchant.id).put(`${path}/status`, { status: "available" }));
    await ok(api.actingFor(merchant.id).post(`${path}/purse`, { balances: { gold: 5 } }));
    await ok(merchant.post(`${path}/collect`));

    const buyer = await api.player();
    const terms = {
      toPlayerId: buyer.id,
      give: { characterIds: [id], instanceIds: [sword] },
      want: { balances: { gold: 5 } },
    };
    for (const [player, action] of [
      [merchant, "cancel"],
      [buyer, "decline"],
      [buyer, "accept"],
    ]) {
      const trade = `/v1/trades/${(await ok(merchant.post("/v1/trades", terms), 201)).id}`;
      await ok(buyer.get(trade));
      await ok(player.post(`${trade}/${action}`));
    }
    expect([await buyer.list("/v1/trades"), await buyer.list("/v1/characters?name=pedlar")]).toMatchObject([
      { length: 3 },
      [{ playerId: buyer.id }],
    ]);
    await ok(buyer.get(path));
    await ok(buyer.delete(path), 204);

    for (const part of ["wallet", "ledger", "inventory", "characters", "trades"])
      await ok(api.admin.get(`/v1/admin/players/${buyer.id}/${part}`));
    await ok(
      api.admin.post(`/v1/admin/players/${buyer.id}/adjustments`, {
        removeInstanceIds: [sword],
        reason: "lane",
      }),
    );
  },
};
