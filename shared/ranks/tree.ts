import * as z from "zod";
import { getOrCreate, sum } from "../collections.ts";
import { defineRecord } from "../vault/record.ts";
import type { UnitOfWork } from "../vault/unit-of-work.ts";
import type { Vault } from "../vault/vault.ts";
import { type Counts, noCounts, packCounts, unpackCounts } from "./counts.ts";
import { type Position, positionToHex } from "./position.ts";

/** Each node is a partition of its own, so a tree's reads and writes spread over the table. */
export const RankNode = defineRecord({
  name: "rankNode",
  pk: "RANKS#{tree}#{path}",
  sk: "NODE",
  schema: z.object({ tree: z.string(), path: z.string(), counts: z.instanceof(Uint8Array) }),
});

/** An entry that arrives, leaves or changes its score. */
export interface Move {
  readonly from: Position | undefined;
  readonly to: Position | undefined;
}

/** How many entries lie on either side of a position, and at it. */
export interface Standing {
  readonly lower: number;
  readonly equal: number;
  readonly higher: number;
}

/** The nodes above a position, from the root down. */
export function pathsTo(position: Position): string[] {
  return position.map((_, depth) => positionToHex(position.slice(0, depth)));
}

async function readCounts(vault: Vault, tree: string, path: string): Promise<Counts> {
  const node = await vault.get(RankNode, { tree, path }, { eventual: true });
  return node ? unpackCounts(node.counts) : noCounts();
}

export async function countEntries(vault: Vault, tree: string): Promise<number> {
  return sum(await readCounts(vault, tree, ""));
}

/** One batch read, whose size depends on the position's length and not on the number of entries. */
export async function standingAt(vault: Vault, tree: string, position: Position): Promise<Standing> {
  const nodes = await Promise.all(pathsTo(position).map((path) => readCounts(vault, tree, path)));
  const standing = { lower: 0, equal: 0, higher: 0 };
  for (const [depth, counts] of nodes.entries()) {
    const child = position[depth] ?? 0;
    for (let other = 0; other < child; other++) standing.lower += counts[other] ?? 0;
    for (let other = child + 1; other < counts.length; other++) standing.higher += counts[other] ?? 0;
    standing.equal = counts[child] ?? 0;
  }
  return standing;
}

/** Sums the moves first, so that each node is written once, and not at all where they cancel out. */
export async function applyMoves(unit: UnitOfWork, tree: string, moves: readonly Move[]): Promise<void> {
  const deltas = new Map<string, Counts>();
  const count = (position: Position = [], change: number): void => {
    for (const [depth, path] of pathsTo(position).entries()) {
      const delta = getOrCreate(deltas, path, noCounts);
      const child = position[depth] ?? 0;
      delta[child] = (delta[child] ?? 0) + change;
    }
  };
  for (const { from, to } of moves) {
    count(from, -1);
    count(to, 1);
  }

  const changed = [...deltas].filter(([, delta]) => delta.some(Boolean));
  await Promise.all(
    changed.map(([path, delta]) =>
      unit.update(RankNode, { tree, path }, (node) => {
        const before = node ? unpackCounts(node.counts) : noCounts();
        // A count can only go negative in a unit that read half of a rival's commit, and will be refused.
        const after = before.map((held, child) => Math.max(0, held + (delta[child] ?? 0)));
        return after.some(Boolean) ? { tree, path, counts: packCounts(after) } : undefined;
      }),
    ),
  );
}
