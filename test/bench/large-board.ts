import { positionOf } from "../../shared/ranks/position.ts";
import { applyMoves } from "../../shared/ranks/tree.ts";
import { times } from "../support/api.ts";
import { vaultOn } from "../support/vault.ts";

const ENTRIES = 1_000_000;
/** Consecutive scores share nodes, so this many fit in one commit. */
const PER_COMMIT = 20_000;

/** Counts one entry for each score below a million. A rank reads only the tree, so the entries need no records. */
export async function fillBoard({ cloud }, board) {
  const vault = vaultOn({ cloud, logged: [] });
  for (let from = 0; from < ENTRIES; from += PER_COMMIT) {
    const moves = times(PER_COMMIT, (offset) => ({ from: undefined, to: positionOf([from + offset]) }));
    await vault.transact((unit) => applyMoves(unit, { tree: `${board}:0`, epoch: 0 }, moves));
  }
}
