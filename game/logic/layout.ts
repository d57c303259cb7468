import * as z from "zod";

const MAX_SIDE = 16;
const MAX_PLACEMENTS = 64;

const coordinate = z
  .int()
  .min(0)
  .max(MAX_SIDE - 1);
export const point = z.strictObject({ x: coordinate, y: coordinate });
export type Point = z.infer<typeof point>;

export const layout = z.object({
  width: z.int().min(1).max(MAX_SIDE),
  height: z.int().min(1).max(MAX_SIDE),
  entrance: point,
  exit: point,
  placements: z
    .array(point.extend({ tileId: z.string().min(1).max(128) }))
    .min(2)
    .max(MAX_PLACEMENTS),
});
type Layout = z.infer<typeof layout>;

const steps = (from: Point, to: Point): number => Math.abs(from.x - to.x) + Math.abs(from.y - to.y);
export const isAt =
  (place: Point) =>
  (other: Point): boolean =>
    steps(place, other) === 0;
export const isBeside =
  (place: Point) =>
  (other: Point): boolean =>
    steps(place, other) === 1;

function reachableFrom(start: Point, places: readonly Point[]): Point[] {
  const reached = new Set(places.filter(isAt(start)));
  for (const place of reached) for (const next of places.filter(isBeside(place))) reached.add(next);
  return [...reached];
}

/** Undefined for a layout that can be played. */
export function flawIn({ width, height, entrance, exit, placements }: Layout): string | undefined {
  for (const [at, { x, y, tileId }] of placements.entries()) {
    const earlier = placements.slice(0, at);
    if (x >= width || y >= height) return `The place ${x},${y} is outside the dungeon.`;
    if (earlier.some(isAt({ x, y }))) return `The place ${x},${y} has two tiles.`;
    if (earlier.some((other) => other.tileId === tileId)) return `The tile "${tileId}" is placed twice.`;
  }
  if (isAt(entrance)(exit)) return "The entrance and the exit are the same place.";
  if (!reachableFrom(entrance, placements).some(isAt(exit)))
    return "No path of tiles leads from the entrance to the exit.";
  return undefined;
}
