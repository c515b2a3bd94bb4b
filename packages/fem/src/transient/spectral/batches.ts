/** Cells in batches, and the batches in rounds. Those of one round share no unknown, so threads can take them at once. */
export type Rounds = readonly (readonly (readonly number[])[])[];

/** The batches that a large mesh is cut into. It does not depend on the threads, and so neither do the sums. */
const BATCHES = 32;
/** Past so many rounds, too few batches are left in each. */
const MOST_ROUNDS = 3;

function roundsOf(order: readonly number[], unknownsOf: (item: number) => Int32Array, size: number): Rounds {
  const length = 2 * Math.ceil(order.length / (2 * BATCHES));
  /** For each unknown, a bit for each round that has it. */
  const taken = new Int32Array(size);
  const rounds: number[][][] = [];
  for (let start = 0; start < order.length; start += length) {
    const batch = order.slice(start, start + length);
    let clashes = 0;
    for (const item of batch) for (const unknown of unknownsOf(item)) clashes |= taken[unknown];
    const bit = ~clashes & (clashes + 1);
    for (const item of batch) for (const unknown of unknownsOf(item)) taken[unknown] |= bit;
    const round = 31 - Math.clz32(bit);
    rounds[round] = [...(rounds[round] ?? []), batch];
  }
  return rounds;
}

/** The items in the order of a breadth-first search through their shared unknowns, which sweeps across the mesh. */
function sweepOrder(count: number, unknownsOf: (item: number) => Int32Array): number[] {
  const sharers = new Map<number, number[]>();
  // A cell's first and last node are opposite corners, which link it to enough of its neighbours.
  const ends = (item: number): number[] => [unknownsOf(item)[0], unknownsOf(item).at(-1) ?? 0];
  for (let item = 0; item < count; item++) for (const unknown of ends(item)) sharers.set(unknown, []);
  for (let item = 0; item < count; item++) for (const unknown of unknownsOf(item)) sharers.get(unknown)?.push(item);
  const order: number[] = [];
  const isReached = new Uint8Array(count);
  const reach = (item: number): void => {
    if (!isReached[item]) order.push(item);
    isReached[item] = 1;
  };
  for (let next = 0, seed = 0; next < count; next++) {
    while (next === order.length) reach(seed++);
    for (const unknown of unknownsOf(order[next])) sharers.get(unknown)?.forEach(reach);
  }
  return order;
}

/** Divides some cells for threads: in their own order if that will do, since it is that of the unknowns in memory. */
export function divideIntoRounds(count: number, unknownsOf: (item: number) => Int32Array, size: number): Rounds {
  const natural = roundsOf(
    Array.from({ length: count }, (_, item) => item),
    unknownsOf,
    size,
  );
  if (natural.length <= MOST_ROUNDS) return natural;
  const swept = roundsOf(sweepOrder(count, unknownsOf), unknownsOf, size);
  return swept.length < natural.length ? swept : natural;
}
