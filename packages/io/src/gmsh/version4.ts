import type { Contents } from "./contents.ts";
import type { Scanner } from "./scanner.ts";

/** The readers of the sections of format 4.1, or of the `early` 4.0, by their keywords in lower case. */
export function version4Sections(scanner: Scanner, contents: Contents, early: boolean): Map<string, () => void> {
  const reader = new Version4(scanner, contents, early);
  return new Map([
    ["entities", () => reader.readEntities(false)],
    ["partitionedentities", () => reader.readEntities(true)],
    ["nodes", () => reader.readNodes()],
    ["elements", () => reader.readElements()],
  ]);
}

class Version4 {
  readonly #scanner: Scanner;
  readonly #contents: Contents;
  readonly #early: boolean;
  /** For each dimension, the physical groups of each entity. */
  readonly #groups: Map<number, readonly number[]>[] = [new Map(), new Map(), new Map(), new Map()];

  constructor(scanner: Scanner, contents: Contents, early: boolean) {
    this.#scanner = scanner;
    this.#contents = contents;
    this.#early = early;
  }

  readEntities(partitioned: boolean): void {
    const scanner = this.#scanner;
    if (this.#contents.elements.length > 0) scanner.fail(`$${scanner.section} must come before $Elements.`);
    scanner.startData();
    if (partitioned) {
      scanner.size("the number of partitions");
      for (let left = 2 * this.#count("ghost entities", 2); left > 0; left--) scanner.int("a ghost entity's tag");
    }
    const counts = ["points", "curves", "surfaces", "volumes"].map((things) => this.#count(things, 5));
    counts.forEach((count, dimension) => {
      for (let entity = 0; entity < count; entity++) this.#readEntity(dimension, partitioned);
    });
  }

  readNodes(): void {
    const scanner = this.#scanner;
    this.#readBlocks("nodes", 4, (dimension) => {
      const parameters = scanner.int("the parametric flag") === 0 ? 0 : dimension;
      const count = this.#count("nodes", 4);
      const tags = this.#early ? undefined : Array.from({ length: count }, () => scanner.size("a node tag"));
      for (let node = 0; node < count; node++) {
        const record = scanner.startRecord();
        this.#contents.readNode(tags ? tags[node] : scanner.size("a node tag"));
        scanner.skipReals(parameters);
        scanner.endRecord(record, "a node");
      }
      return count;
    });
  }

  readElements(): void {
    const scanner = this.#scanner;
    this.#readBlocks("elements", 2, (dimension, entity) => {
      const type = this.#contents.readType();
      if (type.dimension !== dimension) scanner.fail(`a ${type.shape} is in an entity of dimension ${dimension}.`);
      const count = this.#count("elements", 1 + type.nodes.length);
      const groups = this.#groups[dimension].get(entity) ?? [];
      for (let element = 0; element < count; element++) {
        const record = scanner.startRecord();
        this.#contents.readElement(scanner.size("an element tag"), type, groups, record);
      }
      return count;
    });
  }

  #readEntity(dimension: number, partitioned: boolean): void {
    const scanner = this.#scanner;
    const tag = scanner.int("an entity tag");
    let inherited: readonly number[] | undefined;
    if (partitioned) {
      const parentDimension = scanner.int("a dimension");
      const parent = scanner.int("an entity tag");
      this.#tags("partitions");
      // A seam between partitions carries the tags of the region that it cuts, and belongs to no group of its own.
      inherited = parentDimension === dimension ? this.#groups[dimension].get(parent) : [];
    }
    scanner.skipReals(dimension === 0 && !this.#early ? 3 : 6);
    const own = new Set(this.#tags("physical tags").map(Math.abs));
    own.delete(0);
    if (dimension > 0) this.#tags("bounding entities");
    this.#groups[dimension].set(tag, inherited ?? [...own]);
  }

  /** Reads a section's header and its blocks. `readBlock` reads the rest of one, and says how many things it held. */
  #readBlocks(things: string, numbersEach: number, readBlock: (dimension: number, entity: number) => number): void {
    const scanner = this.#scanner;
    scanner.startData();
    const header = scanner.startRecord();
    const blocks = this.#count("blocks", 4);
    const announced = this.#count(things, numbersEach);
    if (!this.#early) for (const end of ["lowest", "highest"]) scanner.size(`the ${end} tag`);
    let found = 0;
    for (let block = 0; block < blocks; block++) {
      const pair = [scanner.int("the entity of a block"), scanner.int("the entity of a block")];
      const [dimension, entity] = this.#early ? pair.reverse() : pair;
      if (dimension < 0 || dimension > 3) scanner.fail(`a block of ${things} has dimension ${dimension}.`);
      found += readBlock(dimension, entity);
    }
    if (found !== announced) {
      scanner.fail(`${announced} ${things} are announced, but the blocks hold ${found}.`, "bad-gmsh", header);
    }
  }

  #count(things: string, numbersEach = 1): number {
    return this.#scanner.count(this.#scanner.size(`the number of ${things}`), things, numbersEach);
  }

  #tags(things: string): number[] {
    return Array.from({ length: this.#count(things) }, () => this.#scanner.int("a tag"));
  }
}
