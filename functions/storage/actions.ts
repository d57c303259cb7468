// What a game's logic may do to values, without loading this feature's routes.
export { incrementing, putting } from "./values/changes.ts";
export { GAME_SHELF, isLive, shelfOf } from "./values/value.ts";
export { changeValues, writeValue } from "./values/writing.ts";
