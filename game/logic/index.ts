import { defineGame } from "questkeep/game";
import * as building from "./building.ts";
import { Dungeon, Listing } from "./dungeon.ts";
import { Raided, timeOut } from "./endings.ts";
import * as history from "./history.ts";
import * as listings from "./listings.ts";
import { Match } from "./match.ts";
import { openPack } from "./packs.ts";
import { enlist } from "./raiders.ts";
import * as raids from "./raids.ts";
import { Colours, Difficulties, Packs, Raiders, TileTypes } from "./sheets.ts";

export default defineGame({
  routes: { openPack, enlist, ...building, ...listings, ...raids, ...history },
  records: [Dungeon, Listing, Match],
  sheets: [Packs, TileTypes, Colours, Difficulties, Raiders],
  events: [Raided],
  jobs: [timeOut],
});
