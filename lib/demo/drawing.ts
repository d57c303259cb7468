export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Plan {
  readonly width: number;
  readonly height: number;
  readonly entrance: Point;
  readonly exit: Point;
}

const CELL_WIDTH = 8;

const isAt =
  ({ x, y }: Point) =>
  (other: Point): boolean =>
    other.x === x && other.y === y;

/** A box of rows, with each tile's label, solid rock elsewhere, and arrows at the entrance and the exit. */
export function draw(
  { width, height, entrance, exit }: Plan,
  tiles: readonly (Point & { label: string })[],
): string[] {
  const cell = (place: Point): string => {
    const label = tiles.find(isAt(place))?.label.slice(0, CELL_WIDTH - 2);
    if (label === undefined) return "▒".repeat(CELL_WIDTH);
    return `${isAt(place)(entrance) ? "→" : " "}${label.padEnd(CELL_WIDTH - 2)}${isAt(place)(exit) ? "→" : " "}`;
  };
  const rows = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => cell({ x, y })).join(""),
  );
  const wall = "─".repeat(width * CELL_WIDTH);
  return [`┌${wall}┐`, ...rows.map((row) => `│${row}│`), `└${wall}┘`];
}
