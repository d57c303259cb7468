import { cells, sheet } from "questkeep/game";
import * as z from "zod";

/** The ids that the code relies on in the backend's own sheets. */
export const CURRENCY = "gold";
export const TILE_ITEM = "tile";
export const BOARD = "raiders";
export const LEAGUE = "raiding";

/** The most separate items that one grant can give. */
const MAX_TILES = 50;

export const Packs = sheet({
  name: "Packs",
  key: "packId",
  row: z.object({
    packId: cells.reference("Items"),
    tiles: cells.integer(1),
    colourPoints: cells.integer(0, "Spread at random over each tile's colours."),
    draws: z.array(z.object({ type: cells.reference("TileTypes"), weight: cells.integer(1) })),
  }),
  check({ tiles, draws }, report) {
    if (tiles > MAX_TILES) report("Tiles", `must be at most ${MAX_TILES}`);
    if (draws.length === 0) report("Draws[].Type", "a pack needs something to draw");
  },
});

export const TileTypes = sheet({
  name: "TileTypes",
  key: "typeId",
  row: z.object({
    typeId: cells.id(),
    name: cells.text(),
    danger: cells.decimal("The power that it takes from a raider. Below zero, it heals."),
  }),
});

export const Colours = sheet({
  name: "Colours",
  key: "colourId",
  row: z.object({
    colourId: cells.id(),
    beats: cells.reference("Colours"),
    advantage: cells.decimal(
      "Added to the multiplier of a side that is all this colour, against one that is all the other.",
    ),
  }),
  check({ advantage }, report) {
    if (advantage < 0) report("Advantage", "must not be negative");
  },
});

export const Difficulties = sheet({
  name: "Difficulties",
  key: "difficultyId",
  row: z.object({
    difficultyId: cells.id(),
    fromPower: cells.decimal("The least power of such a dungeon."),
    fee: cells.integer(0, "Gold to enter, which the dungeon keeps if the raider falls."),
    prize: cells.integer(0, "Gold for reaching the exit."),
    powerGain: cells.decimal("What a winner's power grows by."),
    timeLimit: cells.duration(),
  }),
});

export const Raiders = sheet({
  name: "Raiders",
  key: "typeId",
  row: z.object({
    typeId: cells.reference("CharacterTypes"),
    power: cells.decimal("Of a new character."),
    colourPoints: cells.integer(0),
  }),
});
