/**
 * Numbers edges or faces by their vertices, so that cells which share one get the same number. The three lowest
 * vertices tell the entities of a conforming mesh apart. Entities are chained under their lowest vertex.
 */
export class EntityTable {
  /**
   * Keeps the layout of the class alive. If all tables are collected between the first few that are made, Node 20 takes
   * them to have no fields, and the code that it then optimizes can crash the process.
   */
  static readonly empty: EntityTable = new EntityTable(0);
  count = 0;
  readonly #first: Int32Array;
  /** For each entity: its second and third lowest vertex, and the next entity in its chain. */
  #records = new Int32Array(3 * 256);
  #lowest = 0;
  #second = 0;
  #third = 0;

  constructor(vertexCount: number) {
    this.#first = new Int32Array(vertexCount).fill(-1);
  }

  /** The number of the entity whose vertices are `vertices[offset + corner]` for the given corners, or −1. */
  find(vertices: ArrayLike<number>, offset: number, corners: readonly number[]): number {
    const none = this.#first.length;
    let lowest = none;
    let second = none;
    let third = none;
    for (let index = 0; index < corners.length; index++) {
      const vertex = vertices[offset + corners[index]];
      third = Math.min(third, Math.max(second, vertex));
      second = Math.min(second, Math.max(lowest, vertex));
      lowest = Math.min(lowest, vertex);
    }
    this.#lowest = lowest;
    this.#second = second;
    this.#third = third;
    const records = this.#records;
    let entity = this.#first[lowest] ?? -1;
    while (entity >= 0 && (records[3 * entity] !== second || records[3 * entity + 1] !== third)) {
      entity = records[3 * entity + 2];
    }
    return entity;
  }

  /** As {@link find}, but a new entity takes the next number. */
  add(vertices: ArrayLike<number>, offset: number, corners: readonly number[]): number {
    const found = this.find(vertices, offset, corners);
    if (found >= 0) return found;
    if (3 * this.count === this.#records.length) {
      const larger = new Int32Array(2 * this.#records.length);
      larger.set(this.#records);
      this.#records = larger;
    }
    this.#records[3 * this.count] = this.#second;
    this.#records[3 * this.count + 1] = this.#third;
    this.#records[3 * this.count + 2] = this.#first[this.#lowest];
    this.#first[this.#lowest] = this.count;
    return this.count++;
  }
}
