/** The nodes from `first` up to, but without, `end`. */
export type Range = readonly [first: number, end: number];

/** A range of nodes along each axis. */
export type IndexBox = readonly Range[];

/** The number of nodes in a box. */
export const volumeOf = (box: IndexBox): number => box.reduce((product, [first, end]) => product * (end - first), 1);

/** A box with another range along one axis. */
export const withRange = (box: IndexBox, axis: number, range: Range): IndexBox => box.with(axis, range);

/** The distances, in entries, between neighbours along each axis of values that are listed over a box. */
export function stridesOf(box: IndexBox): number[] {
  const strides = [1];
  for (let axis = 1; axis < box.length; axis++) strides.push(strides[axis - 1] * (box[axis - 1][1] - box[axis - 1][0]));
  return strides;
}

/** Where a node stands among values that are listed over a box. */
export function entryOf(box: IndexBox, node: readonly number[]): number {
  return box.reduceRight((entry, [first, end], axis) => entry * (end - first) + node[axis] - first, 0);
}

/** Visits the nodes of a box in the order of their entries. The array that names the node is reused. */
export function forEachNode(box: IndexBox, visit: (node: readonly number[], entry: number) => void): void {
  const node = box.map(([first]) => first);
  for (let entry = 0, count = volumeOf(box); entry < count; entry++) {
    visit(node, entry);
    for (let axis = 0; axis < box.length && ++node[axis] === box[axis][1]; axis++) node[axis] = box[axis][0];
  }
}

/** Every way to take one item from each list. */
export function combinations<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  return lists.reduce<Item[][]>((all, list) => list.flatMap((item) => all.map((taken) => [...taken, item])), [[]]);
}
