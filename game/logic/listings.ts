import { page, pageQuery, route } from "questkeep/game";
import * as z from "zod";
import { colours, mix } from "./colours.ts";
import { Dungeon, dungeonKey, dungeonName, existing, findListing, Listing, listing } from "./dungeon.ts";
import { layout, point } from "./layout.ts";

export const setListed = route({
  method: "PUT",
  path: "/listings",
  summary: "Offer a dungeon to other players, or withdraw it. Open matches go on.",
  input: z.object({ name: dungeonName, listed: z.boolean().default(true) }),
  output: listing,
  errors: ["not_found"],
  async handler(tx, { playerId, input: { name, listed } }) {
    const before = await findListing(tx, playerId, { owner: playerId, name });
    const changed = { ...before, listedAt: listed ? (before.listedAt ?? tx.now) : null };
    await tx.save(Listing, changed);
    return changed;
  },
});

export const browseListings = route({
  method: "GET",
  path: "/listings",
  summary: "The listed dungeons of one difficulty, newest first.",
  input: pageQuery.extend({ difficulty: z.string().min(1).max(128) }),
  output: page(listing),
  handler: (tx, { input: { difficulty, ...paging } }) =>
    tx.query(Listing.indexes.byDifficulty, { difficulty }, { ...paging, descending: true }),
});

export const scoutDungeon = route({
  method: "GET",
  path: "/listings/map",
  summary: "A dungeon's shape and colours. What is on each tile shows only when it is played.",
  input: dungeonKey,
  output: layout.omit({ placements: true }).extend({ places: z.array(point), colours }),
  errors: ["not_found"],
  async handler(tx, { playerId, input }) {
    const [found] = await Promise.all([tx.get(Dungeon, input), findListing(tx, playerId, input)]);
    const { placements, ...shape } = existing(found, input);
    return {
      ...shape,
      places: placements.map(({ x, y }) => ({ x, y })),
      colours: mix(placements.map((each) => each.colours)),
    };
  },
});
