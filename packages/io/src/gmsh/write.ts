import { InputError, requireInteger } from "@anechoic/core";
import type { Mesh } from "@anechoic/mesh";
import { ByteWriter } from "../bytes.ts";
import { numberNodes, placeNodes } from "../nodes.ts";
import { completeType, highestOrder } from "./element-types.ts";
import { type Entity, sortIntoEntities } from "./entities.ts";

/** Options of {@link writeGmsh}. */
export interface WriteGmshOptions {
  /**
   * The order of the elements: up to 10, or 9 with hexahedra or prisms. By default it is the highest degree of a cell,
   * which keeps the geometry as it is. Cells that follow exact curves count as degree 4.
   */
  readonly order?: number;
  /** The format: 4.1 by default. */
  readonly version?: 2.2 | 4.1 | "2.2" | "4.1";
  /** Text by default. */
  readonly binary?: boolean;
}

const ORDER_ON_EXACT_CURVES = 4;

/** Writes records as lines of text or as binary numbers. */
class Records {
  readonly bytes = new ByteWriter();
  readonly binary: boolean;
  #line: number[] = [];

  constructor(binary: boolean) {
    this.binary = binary;
  }

  put(kind: "int32" | "uint64" | "float64", values: Iterable<number>): this {
    for (const value of values) {
      if (this.binary) this.bytes[kind](value);
      else this.#line.push(value);
    }
    return this;
  }

  end(): void {
    if (!this.binary) this.bytes.text(`${this.#line.join(" ")}\n`);
    this.#line = [];
  }

  section(name: string, heading: string, writeBody: () => void): void {
    this.bytes.text(`$${name}\n${heading}`);
    writeBody();
    this.bytes.text(`${this.binary ? "\n" : ""}$End${name}\n`);
  }
}

/** A mesh as a Gmsh file, with its curved cells, and its boundaries and regions as named physical groups. */
export function writeGmsh(mesh: Mesh, options: WriteGmshOptions = {}): Uint8Array {
  const version = String(options.version ?? 4.1);
  if (version !== "2.2" && version !== "4.1") {
    throw new InputError("bad-value", `The version of a Gmsh file must be 2.2 or 4.1, but is ${version}.`);
  }
  const most = Math.min(...[...new Set(mesh.shapes)].map(highestOrder));
  const order = requireInteger(
    "The order of a Gmsh file",
    options.order ?? Math.min(naturalOrder(mesh), most),
    1,
    most,
  );
  const nodes = numberNodes(mesh, order, (shape) => completeType(shape, order).nodes);
  const { groups, entities } = sortIntoEntities(mesh, nodes, order);
  const out = new Records(options.binary ?? false);
  out.section("MeshFormat", `${version} ${Number(out.binary)} 8\n`, () => {
    if (out.binary) out.bytes.int32(1);
  });
  if (groups.length > 0) {
    const lines = groups.map(({ dimension, tag, name }) => `${dimension} ${tag} "${name}"\n`);
    out.bytes.text(`$PhysicalNames\n${groups.length}\n${lines.join("")}$EndPhysicalNames\n`);
  }
  (version === "2.2" ? writeVersion2 : writeVersion4)(out, entities, placeNodes(mesh, nodes));
  return out.bytes.finish();
}

function naturalOrder(mesh: Mesh): number {
  return mesh.shapes.reduce((order, _, cell) => {
    const degree = mesh.degree(cell);
    return Math.max(order, degree === Infinity ? ORDER_ON_EXACT_CURVES : degree);
  }, 1);
}

function nodeTags({ type, nodes }: Entity, element: number): number[] {
  return nodes.slice(element * type.nodes.length, (element + 1) * type.nodes.length).map((node) => node + 1);
}

function writeVersion2(out: Records, entities: readonly Entity[], coordinates: Float64Array): void {
  out.section("Nodes", `${coordinates.length / 3}\n`, () => {
    for (let at = 0; at < coordinates.length; at += 3) {
      out.put("int32", [at / 3 + 1]);
      out.put("float64", coordinates.subarray(at, at + 3)).end();
    }
  });
  // An element is listed once for each of its groups, under a new tag each further time.
  const runs = entities.flatMap((entity) =>
    (entity.groups.length > 0 ? entity.groups : [0]).map((group, copy) => ({ entity, group, copy })),
  );
  let lastTag = tagRange(entities)[1];
  out.section("Elements", `${runs.reduce((sum, { entity }) => sum + entity.tags.length, 0)}\n`, () => {
    for (const { entity, group, copy } of runs) {
      if (out.binary) out.put("int32", [entity.type.code, entity.tags.length, 2]);
      const kind = out.binary ? [] : [entity.type.code, 2];
      entity.tags.forEach((tag, element) => {
        out
          .put("int32", [copy === 0 ? tag : ++lastTag, ...kind, group, entity.tag, ...nodeTags(entity, element)])
          .end();
      });
    }
  });
}

function writeVersion4(out: Records, entities: readonly Entity[], coordinates: Float64Array): void {
  const count = coordinates.length / 3;
  out.section("Entities", "", () => {
    const counts = [0, 1, 2, 3].map((dimension) => entities.filter(({ type }) => type.dimension === dimension).length);
    out.put("uint64", counts).end();
    for (const { tag, type, groups, nodes } of entities) {
      out.put("int32", [tag]).put("float64", boundingBox(nodes, coordinates).slice(0, type.dimension > 0 ? 6 : 3));
      out.put("uint64", [groups.length]).put("int32", groups);
      out.put("uint64", type.dimension > 0 ? [0] : []).end();
    }
  });
  // Each node belongs to the first entity that uses it, which is the one of lowest dimension.
  const isOwned = new Uint8Array(count);
  const owned = entities.map(({ nodes }) => nodes.filter((node) => isOwned[node] === 0 && ++isOwned[node] > 0));
  out.section("Nodes", "", () => {
    out.put("uint64", [entities.length, count, 1, count]).end();
    entities.forEach(({ tag, type }, index) => {
      out.put("int32", [type.dimension, tag, 0]).put("uint64", [owned[index].length]).end();
      for (const node of owned[index]) out.put("uint64", [node + 1]).end();
      for (const node of owned[index]) out.put("float64", coordinates.subarray(3 * node, 3 * node + 3)).end();
    });
  });
  out.section("Elements", "", () => {
    const total = entities.reduce((sum, { tags }) => sum + tags.length, 0);
    out.put("uint64", [entities.length, total, ...tagRange(entities)]).end();
    for (const entity of entities) {
      out.put("int32", [entity.type.dimension, entity.tag, entity.type.code]).put("uint64", [entity.tags.length]).end();
      entity.tags.forEach((tag, element) => {
        out.put("uint64", [tag, ...nodeTags(entity, element)]).end();
      });
    }
  });
}

function tagRange(entities: readonly Entity[]): [number, number] {
  const tags = entities.flatMap((entity) => entity.tags);
  return [tags.reduce((low, tag) => Math.min(low, tag)), tags.reduce((high, tag) => Math.max(high, tag))];
}

function boundingBox(nodes: readonly number[], coordinates: Float64Array): number[] {
  return [Math.min, Math.max].flatMap((pick) =>
    [0, 1, 2].map((axis) =>
      nodes.reduce((end, node) => pick(end, coordinates[3 * node + axis]), coordinates[3 * nodes[0] + axis]),
    ),
  );
}
