import type { CellMap } from "../space/cell-map.ts";

/** How far two cells may differ and still be the same, over their distance from the origin: the rounding of their nodes. */
const ROUNDING = 16 * Number.EPSILON;

/** The most cells under one key that a new one is compared with. */
const CANDIDATES = 4;

/** The most keys that are kept. In an unstructured mesh, each cell has its own. */
const MOST_KEYS = 4096;

/** A cell's nodes, less the first. If `turns`, a plane cell is turned so that its last node lies along the x axis. */
function outlineOf({ origin, offsets }: CellMap, turns: boolean): Float64Array {
  if (!turns || origin.length !== 2) return offsets;
  const size = offsets.length / 2;
  const length = Math.hypot(offsets[size - 1], offsets[2 * size - 1]);
  const [cos, sin] = [offsets[size - 1] / length, offsets[2 * size - 1] / length];
  const turned = new Float64Array(2 * size);
  for (let node = 0; node < size; node++) {
    turned[node] = cos * offsets[node] + sin * offsets[size + node];
    turned[size + node] = cos * offsets[size + node] - sin * offsets[node];
  }
  return turned;
}

function isWithin(first: Float64Array, second: Float64Array, tolerance: number): boolean {
  for (let at = 0; at < first.length; at++) if (!(Math.abs(first[at] - second[at]) <= tolerance)) return false;
  return first.length === second.length;
}

/**
 * Computes a value once for each class of cells that are translates of one another, or if `turns` also rotations.
 * Structured meshes and uniformly refined ones have few classes.
 */
export function oncePerShape<Value>(turns: boolean): (map: CellMap, compute: () => Value) => Value {
  const classes = new Map<number, { map: CellMap; outline: Float64Array; value: Value }[]>();
  return (map, compute) => {
    const outline = outlineOf(map, turns);
    let square = 0;
    for (let at = 0; at < outline.length; at++) square += outline[at] * outline[at];
    const key = Math.fround(square);
    const tolerance = ROUNDING * (Math.hypot(...map.origin) + Math.sqrt(square / outline.length));
    // A cell far smaller than its distance from the origin has few digits, and none to spare.
    if (tolerance ** 2 > 1e-22 * (square / outline.length)) return compute();
    const members = classes.get(key) ?? [];
    const twin = members.find(
      (other) => other.map.element === map.element && isWithin(other.outline, outline, tolerance),
    );
    if (twin) return twin.value;
    const value = compute();
    if (classes.size === MOST_KEYS) classes.clear();
    classes.set(key, [{ map, outline, value }, ...members.slice(0, CANDIDATES - 1)]);
    return value;
  };
}
