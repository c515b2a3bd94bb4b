import { type ElementType, elementType, isPyramid } from "./element-types.ts";
import { gmshLimits } from "./limits.ts";
import type { Scanner } from "./scanner.ts";

/** An element as a file lists it. */
export interface Element {
  readonly tag: number;
  readonly type: ElementType;
  /** The tags of its physical groups. */
  readonly groups: readonly number[];
  /** Where its nodes start in {@link Contents.elementNodes}. */
  readonly start: number;
}

/** What a Gmsh file holds, whatever its version, with the steps of reading that all versions share. */
export class Contents {
  /** x, y and z of one node after another. */
  readonly coordinates: number[] = [];
  readonly elements: Element[] = [];
  /** The nodes of one element after another, by their places in {@link coordinates}. */
  readonly elementNodes: number[] = [];
  /** For each dimension, the names of physical groups by tag. */
  readonly names: readonly Map<number, string>[] = [new Map(), new Map(), new Map(), new Map()];
  readonly #scanner: Scanner;
  readonly #nodeWithTag = new Map<number, number>();
  #memberships = 0;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
  }

  /** Reads the body of `$PhysicalNames`. */
  readNames(): void {
    const scanner: Scanner = this.#scanner;
    for (let left = scanner.count(scanner.textInt("the number of names"), "names"); left > 0; left--) {
      const match = /^([0-3])\s+-?(\d+)\s+(.*)$/s.exec(scanner.line());
      if (!match) scanner.fail('expected a dimension, a tag and a name, such as: 1 2 "outer".');
      const name = match[3].replace(/^"(.*)"$/s, "$1").trim();
      if (name !== "") this.names[Number(match[1])].set(Number(match[2]), name);
    }
  }

  /** Reads the coordinates of a node. One that is listed again must be at the same place. */
  readNode(tag: number): void {
    const { coordinates } = this;
    const scanner = this.#scanner;
    const x = scanner.real("a coordinate");
    const y = scanner.real("a coordinate");
    const z = scanner.real("a coordinate");
    const known = this.#nodeWithTag.get(tag);
    if (known === undefined) {
      this.#limit(this.#nodeWithTag.size + 1, gmshLimits.count, "nodes");
      this.#nodeWithTag.set(tag, this.#nodeWithTag.size);
      coordinates.push(x, y, z);
    } else if (coordinates[3 * known] !== x || coordinates[3 * known + 1] !== y || coordinates[3 * known + 2] !== z) {
      scanner.fail(`node ${tag} is listed twice, at different places.`);
    }
  }

  /** Reads the code of an element type. */
  readType(): ElementType {
    const code = this.#scanner.int("an element type");
    const type = elementType(code);
    if (type) return type;
    const reason = isPyramid(code)
      ? "pyramids are not supported. Mesh with tetrahedra, hexahedra and prisms only."
      : `element type ${code} is not a line, triangle, quad, tetrahedron, hexahedron or prism.`;
    return this.#scanner.fail(reason, "unsupported-element");
  }

  /** Reads the nodes of an element whose record began at `record`. */
  readElement(tag: number, type: ElementType, groups: readonly number[], record: number): void {
    const { elementNodes } = this;
    const scanner: Scanner = this.#scanner;
    this.#memberships += groups.length;
    this.#limit(this.#memberships, gmshLimits.memberships, "members of physical groups");
    this.#limit(this.elements.length + 1, gmshLimits.count, "elements");
    this.elements.push({ tag, type, groups, start: elementNodes.length });
    let missing: number | undefined;
    for (let left = type.nodes.length; left > 0; left--) {
      const nodeTag = scanner.size("a node tag");
      const node = this.#nodeWithTag.get(nodeTag);
      if (node === undefined) missing ??= nodeTag;
      else elementNodes.push(node);
    }
    scanner.endRecord(record, "an element of its type");
    if (missing !== undefined) {
      scanner.fail(`element ${tag} has node ${missing}, which no $Nodes section before it lists.`, "bad-gmsh", record);
    }
  }

  #limit(count: number, limit: number, things: string): void {
    if (count > limit) this.#scanner.fail(`there are more ${things} than the limit of ${limit}.`, "limit-exceeded");
  }
}
