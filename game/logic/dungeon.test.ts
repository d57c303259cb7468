import { startBackend, type TestBackend } from "questkeep/game/testing";
import { afterAll, beforeAll, expect, it } from "vitest";
import type game from "./index.ts";

let backend: TestBackend<typeof game>;
beforeAll(async () => {
  backend = await startBackend({ game: new URL("..", import.meta.url) });
}, 60_000);
afterAll(() => backend.close());

it("pays a dungeon the fee of a raider who never comes out", async () => {
  const [owner, raider] = [await backend.newPlayer(), await backend.newPlayer()];
  const { granted } = await owner.buyItems({ lines: [{ itemId: "cellar-pack" }] });
  const { tiles } = await owner.game("POST /packs/{id}/open", { id: granted[0]?.instanceIds?.[0] ?? "" });
  const name = "Cellar";
  await owner.game("POST /dungeons", {
    name,
    width: 2,
    height: 1,
    entrance: { x: 0, y: 0 },
    exit: { x: 1, y: 0 },
    placements: tiles.slice(0, 2).map(({ id }, x) => ({ x, y: 0, tileId: id })),
  });
  await owner.game("PUT /listings", { name });

  const character = await raider.createCharacter({ name: "Dawdler" });
  await raider.game("POST /matches", { owner: owner.id, name, characterId: character.id });
  await expect(owner.game("DELETE /dungeons", { name })).rejects.toMatchObject({ code: "in_use" });
  await backend.advance("20m");

  expect(await owner.game("POST /dungeons/collect", { name })).toEqual({ collected: 5 });
  expect((await raider.game("GET /matches")).items).toMatchObject([{ status: "lost" }]);
}, 60_000);
