import { randomBytes } from "node:crypto";
import { expect, it } from "vitest";
import { activate, storeConfig } from "../../../shared/config/publish.ts";
import { cart, times } from "../../support/api.ts";
import { startBackend } from "../../support/backend.ts";
import { gameWith } from "../../support/folders.ts";
import { compileGame } from "../../support/sheets.ts";
import { vaultOn } from "../../support/vault.ts";

const items = (potionPrice, more = []) => ({
  "Items.csv": [
    "ItemId #key,Name,Price,Stackable",
    `potion,P,${potionPrice} gold,TRUE`,
    "iron-sword,S",
    "small-chest,C",
    ...more,
  ].join("\n"),
});

async function publish(backend, sheets) {
  const vault = vaultOn(backend);
  const stored = await storeConfig(vault, compileGame(gameWith(sheets)).config);
  await vault.transact((unit) => activate(unit, stored, { author: "test", reason: "test" }));
}

it("serves the cached version for 30 s, and then never acts on it again", async () => {
  const backend = await startBackend({ sheets: items(10), keepCaches: true });
  const player = await backend.player();
  const pay = async () => (await player.post("/v1/purchases", cart("potion"))).body.paid[0].amount;
  expect(await pay()).toBe(10);

  await publish(backend, items(7));
  expect(await pay()).toBe(10);
  await backend.advance("31s");
  expect(await pay()).toBe(7);
  expect((await player.get("/v1/wallet")).body.balances.gold).toBe(73);
});

it("does not refuse a request on the word of an outdated version", async () => {
  const backend = await startBackend({ sheets: items(10), keepCaches: true });
  const player = await backend.player();
  expect((await player.post("/v1/purchases", cart("scroll"))).status).toBe(404);

  await publish(backend, items(10, ["scroll,S,1 gold"]));
  await backend.advance("31s");
  expect((await player.post("/v1/purchases", cart("scroll"))).status).toBe(201);
});

it("stores a sheet that is larger than an item", async () => {
  const rows = times(600, (index) => `item-${index},${randomBytes(900).toString("hex")}`);
  const backend = await startBackend({ sheets: items(1, rows) });

  expect((await backend.scan()).some((item) => item._type === "sheetPart" && item.part === 1)).toBe(true);
  expect((await backend.admin.get("/v1/catalog/item-599")).body.name).toBe(rows[599].split(",")[1]);
});

it("publishes on start only when the sheets have changed, and leaves players' things alone", async () => {
  const first = await startBackend({ sheets: items(1, ["scroll,S,1 gold"]) });
  const { id } = await first.player();
  await first.actingFor(id).post("/v1/purchases", cart("scroll"));
  const configRecords = async (backend) =>
    (await backend.scan())
      .filter(({ pk }) => /^(CONFIG|SHEET)/.test(pk))
      // The active record also holds the stand-ins' URLs, whose port changes.
      .map((item) => (item.sk === "ACTIVE" ? item.publicationId : item));
  const before = await configRecords(first);
  await first.close();

  const same = await startBackend({ data: first.data, sheets: items(1, ["scroll,S,1 gold"]) });
  expect(await configRecords(same)).toEqual(before);
  await same.close();

  const changed = await startBackend({ data: first.data, sheets: items(1) });
  expect((await changed.admin.get("/v1/catalog/scroll")).status).toBe(404);
  expect(await changed.actingFor(id).list("/v1/inventory")).toMatchObject([{ itemId: "scroll" }]);
  expect((await changed.revoke({ id }, "1 item/scroll")).body.revoked).toHaveLength(1);
});
