import { type Dice, refusal, route } from "questkeep/game";
import * as z from "zod";
import { colours, rollColours, sum } from "./colours.ts";
import { Colours, Packs, TILE_ITEM } from "./sheets.ts";

/** A tile's server attributes. */
export const tileTraits = z.object({ type: z.string(), colours });

function drawType(draws: readonly { type: string; weight: number }[], dice: Dice): string {
  let ticket = dice(sum(draws.map(({ weight }) => weight)));
  for (const { type, weight } of draws) {
    if (ticket < weight) return type;
    ticket -= weight;
  }
  throw new RangeError("The ticket is past the last weight.");
}

export const openPack = route({
  method: "POST",
  path: "/packs/{id}/open",
  summary: "Open one pack from the inventory into tiles.",
  output: z.object({ tiles: z.array(tileTraits.extend({ id: z.string() })) }),
  errors: ["not_found", "not_a_pack"],
  async handler(tx, { playerId, params }) {
    const { itemId } = await tx.items.get(playerId, params.id);
    const pack = (await tx.sheet(Packs, playerId)).get(itemId);
    if (!pack) throw refusal("not_a_pack", `"${itemId}" is not a pack.`);

    const [dice, wheel, [granted]] = await Promise.all([
      tx.dice(playerId, itemId),
      tx.sheet(Colours),
      tx.grant(playerId, `${pack.tiles} item/${TILE_ITEM}`),
      tx.items.consume(playerId, params.id),
    ]);
    const tiles = (granted?.instanceIds ?? []).map((id) => ({
      id,
      type: drawType(pack.draws, dice),
      colours: rollColours(wheel, pack.colourPoints, dice),
    }));
    await Promise.all(tiles.map(({ id, ...traits }) => tx.items.setAttributes(playerId, id, traits)));
    return { tiles };
  },
});
