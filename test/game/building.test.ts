import fc from "fast-check";
import { expect, it } from "vitest";
import { flawIn } from "../../game/logic/layout.ts";
import { SAMPLE_GAME } from "../../lib/package-paths.ts";
import { ok } from "../support/accounts.ts";
import { cart, countStatuses, inParallel, sum, times } from "../support/api.ts";
import { expectProblem, useBackend } from "../support/backend.ts";
import { listedDungeon, planOf, tilesFor } from "../support/dungeons.ts";
import { given, holdingsOf } from "../support/economy.ts";
import { compileGame } from "../support/sheets.ts";

const backend = useBackend({ game: compileGame(SAMPLE_GAME) });
const DUNGEONS = "/v1/game/dungeons";
const halls = (count) => times(count, () => "hall");
const inUse = async (player) =>
  (await player.list("/v1/inventory"))
    .filter(({ status }) => status === "inUse")
    .map(({ id }) => id)
    .sort();

it("sells packs by collection, and opens one once into tiles with a type and colours", async () => {
  const player = await backend.player();
  expect(await player.list("/v1/catalog?tag=first-collection")).toMatchObject([
    { id: "cellar-pack" },
    { id: "crypt-pack" },
  ]);
  const [id] = (await ok(player.post("/v1/purchases", cart("cellar-pack")), 201)).granted[0].instanceIds;
  const replies = await inParallel(5, () => player.post(`/v1/game/packs/${id}/open`));
  expect(countStatuses(replies)).toEqual({ 200: 1, 404: 4 });

  const { tiles } = replies.find(({ status }) => status === 200).body;
  expect(await player.list("/v1/inventory")).toMatchObject(
    tiles.map(({ id, ...server }) => ({ id, itemId: "tile", attributes: { server } })),
  );
  expect(tiles.map(({ colours }) => sum(Object.values(colours)))).toEqual(times(12, () => 2));
  expectProblem(await player.post(`/v1/game/packs/${tiles[0].id}/open`), 409, "not_a_pack");
});

it("locks 64 tiles at once, frees those that an edit leaves out, and all when it is dismantled", async () => {
  const owner = await backend.player();
  const tiles = await tilesFor(backend, owner, [...halls(63), "troll", "hall", "hall"]);
  expect(await ok(owner.post(DUNGEONS, planOf(tiles.slice(0, 64)), { key: "k" }), 201)).toMatchObject({
    power: 3,
    difficulty: "easy",
    purse: 0,
    placements: { length: 64 },
  });
  expect(await inUse(owner)).toEqual(tiles.slice(0, 64).sort());
  expectProblem(
    await owner.post("/v1/trades", {
      toPlayerId: (await backend.player()).id,
      give: { instanceIds: [tiles[0]] },
    }),
    409,
    "in_use",
  );

  expect((await ok(owner.put(DUNGEONS, planOf(tiles.slice(63))))).power).toBe(0);
  expect(await inUse(owner)).toEqual(tiles.slice(63).sort());
  await ok(owner.delete(`${DUNGEONS}?name=Keep`));
  expect([await inUse(owner), await owner.list(DUNGEONS)]).toEqual([[], []]);
});

it("gives a tile to one of the dungeons that race for it, and locks nothing for the others", async () => {
  const owner = await backend.player();
  const [shared, ...others] = await tilesFor(backend, owner, halls(6));
  const replies = await Promise.all(
    others.map((tile, at) => owner.post(DUNGEONS, planOf([tile, shared], `Keep ${at}`))),
  );
  expect([countStatuses(replies), (await inUse(owner)).length]).toEqual([{ 201: 1, 409: 4 }, 2]);
});

it("lets two owners use one name, whatever is in it, but not one owner twice", async () => {
  const name = "Lair #1 / 100% 竜";
  const [first, second] = await inParallel(2, () =>
    listedDungeon(backend, ["hall", "troll", "troll"], { name }),
  );
  const listed = await first.owner.list("/v1/game/listings?difficulty=normal&limit=1");
  expect(listed.map(({ owner }) => owner).sort()).toEqual([first.owner.id, second.owner.id].sort());
  expectProblem(await first.owner.post(DUNGEONS, first.plan), 409, "name_taken");

  const map = `/v1/game/listings/map?${new URLSearchParams(first.key)}`;
  expect((await ok(second.owner.get(map))).places).toEqual([
    { x: 0, y: 0 },
    { x: 1, y: 0 },
    { x: 2, y: 0 },
  ]);
  await ok(first.owner.put("/v1/game/listings", { name, listed: false }));
  expectProblem(await second.owner.get(map), 404, "not_found");
  expect(await second.owner.list("/v1/game/listings?difficulty=normal")).toMatchObject([second.key]);
});

it("refuses a plan that cannot be played, or is not made of the player's own tiles", async () => {
  const [owner, other] = await inParallel(2, () => backend.player());
  const plan = planOf(await tilesFor(backend, owner, halls(3)));
  const [first, middle, last] = plan.placements;
  const withMiddle = (changes) =>
    owner.post(DUNGEONS, { ...plan, placements: [first, { ...middle, ...changes }, last] });

  expect((await withMiddle({ y: 1 })).body.detail).toMatch(/No path/);
  expect((await withMiddle({ x: 9 })).body.detail).toMatch(/outside/);
  expect((await withMiddle({ x: 0 })).body.detail).toMatch(/two tiles/);
  expect((await withMiddle({ tileId: first.tileId })).body.detail).toMatch(/placed twice/);
  expectProblem(
    await withMiddle({ tileId: (await tilesFor(backend, other, ["hall"]))[0] }),
    404,
    "not_found",
  );
  expectProblem(
    await withMiddle({ tileId: await given(backend, owner, "1 item/iron-sword") }),
    409,
    "not_a_tile",
  );
  expectProblem(await owner.post(DUNGEONS, planOf(times(65, String))), 400, "invalid_request", "placements");
  expect([await inUse(owner), (await holdingsOf(owner)).length]).toEqual([[], 4]);
});

it("rates a dungeon by its safest way out, and not by tiles that no one need step on", async () => {
  const owner = await backend.player();
  const tiles = await tilesFor(backend, owner, ["troll", "troll", "trap", "goblin", "troll", "shrine"]);
  const placements = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
    [5, 5],
    [2, 0],
  ].map(([x, y], at) => ({ x, y, tileId: tiles[at] }));
  expect(
    (await ok(owner.post(DUNGEONS, { ...planOf(tiles), placements, exit: { x: 1, y: 1 } }), 201)).power,
  ).toBe(1.3);
});

it("finds a path exactly when the entrance and the exit are in one region", () => {
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(24), { minLength: 2, size: "max", maxLength: 25 }), (cells) => {
      const placements = cells.map((cell) => ({
        x: cell % 5,
        y: Math.floor(cell / 5),
        tileId: String(cell),
      }));
      let regions = cells.map((_, at) => at);
      for (const [from, a] of placements.entries())
        for (const [to, b] of placements.entries())
          if (Math.hypot(a.x - b.x, a.y - b.y) === 1)
            regions = regions.map((region) => (region === regions[to] ? regions[from] : region));
      const [entrance, exit] = placements;
      expect(flawIn({ width: 5, height: 5, entrance, exit, placements }) === undefined).toBe(
        regions[0] === regions[1],
      );
    }),
    { seed: 1 },
  );
});
