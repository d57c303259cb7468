import { page, pageQuery, route } from "questkeep/game";
import { dungeonKey, findListing } from "./dungeon.ts";
import { Match, shownMatch } from "./match.ts";

export const listOwnMatches = route({
  method: "GET",
  path: "/matches",
  summary: "The player's matches, newest first.",
  input: pageQuery,
  output: page(shownMatch),
  handler: (tx, { playerId, input }) =>
    tx.query(Match.indexes.byPlayer, { playerId }, { ...input, descending: true }),
});

export const listDungeonMatches = route({
  method: "GET",
  path: "/dungeons/matches",
  summary: "The matches in one dungeon, newest first. Only its owner sees the tiles that others have played.",
  input: pageQuery.extend(dungeonKey.shape),
  output: page(shownMatch),
  errors: ["not_found"],
  async handler(tx, { playerId, input: { owner, name, ...paging } }) {
    const [{ items, cursor }] = await Promise.all([
      tx.query(Match, { owner, name }, { ...paging, descending: true }),
      owner === playerId || findListing(tx, playerId, { owner, name }),
    ]);
    const isKnown = (match: Match): boolean => [owner, match.playerId].includes(playerId);
    return { items: items.map((match) => (isKnown(match) ? match : { ...match, tilesPlayed: [] })), cursor };
  },
});
