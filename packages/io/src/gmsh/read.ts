import { InputError, type Warning } from "@anechoic/core";
import type { Mesh } from "@anechoic/mesh";
import { decodeText, utf16Encoding } from "../text.ts";
import { assembleMesh } from "./assemble.ts";
import { Contents } from "./contents.ts";
import { gmshLimits } from "./limits.ts";
import { Scanner } from "./scanner.ts";
import { version2Sections } from "./version2.ts";
import { version4Sections } from "./version4.ts";

/** Options of {@link readGmsh}. */
export interface ReadGmshOptions {
  /** What messages call the file. */
  readonly name?: string;
}

/** A mesh from a file, and what was doubtful in the file. */
export interface LoadedMesh {
  readonly mesh: Mesh;
  readonly warnings: Warning[];
}

const SAVE_AGAIN = "Save it again with: gmsh FILE -save -format msh41";

/**
 * Reads a Gmsh mesh: formats 2.2 and 4.1 as text or binary, and 4.0 as text, at any order. The elements of the highest
 * dimension are the cells, labelled by their tags. Their physical groups become regions, and those of one dimension
 * less become boundaries. A group without a name is named by its number. Folded, flat and overlapping cells are refused.
 */
export function readGmsh(file: Uint8Array | string, { name = "The mesh file" }: ReadGmshOptions = {}): LoadedMesh {
  if (file.length > gmshLimits.bytes) {
    throw new InputError("limit-exceeded", `${name} has ${file.length} bytes, and the limit is ${gmshLimits.bytes}.`);
  }
  if (file.length === 0) throw new InputError("not-gmsh", `${name} is empty. Save or copy it again.`);
  const narrow = typeof file !== "string" && utf16Encoding(file) ? decodeText(file) : file;
  const scanner = new Scanner(typeof narrow === "string" ? new TextEncoder().encode(narrow) : narrow, name);
  const contents = readSections(scanner, name);
  try {
    const { mesh, warnings } = assembleMesh(contents);
    return {
      mesh,
      warnings: [...scanner.warnings, ...warnings].map(({ code, message }) => ({
        code,
        message: `${name}: ${message}`,
      })),
    };
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(error.code, `${name}: ${error.message}`, { cause: error })
      : error;
  }
}

function readSections(scanner: Scanner, name: string): Contents {
  const contents = new Contents(scanner);
  let readers: Map<string, () => void> | undefined;
  let hasElements = false;
  for (let section = scanner.nextKeyword(); section !== undefined; section = scanner.nextKeyword()) {
    const keyword = section.toLowerCase();
    if (keyword === "nod" && !readers) scanner.fail(`format 1 is not supported. ${SAVE_AGAIN}`, "unsupported-format");
    if (!/^\w*$/.test(section) || keyword.startsWith("end")) {
      if (!readers) break;
      scanner.fail("expected the start of a section, such as $Nodes.");
    }
    scanner.section = section;
    if (keyword === "meshformat" && readers) scanner.skipSection();
    else if (keyword === "meshformat") readers = readFormat(scanner, contents);
    else if (!readers && keyword !== "comments") break;
    else if (keyword === "physicalnames") contents.readNames();
    else (readers?.get(keyword) ?? (() => scanner.skipSection()))();
    scanner.endSection();
    hasElements ||= keyword === "elements";
  }
  if (!readers) {
    const remedy = "If it is a geometry, mesh it first: gmsh FILE.geo -2";
    throw new InputError("not-gmsh", `${name} is not a Gmsh mesh: it does not start with $MeshFormat. ${remedy}`);
  }
  if (!hasElements)
    scanner.failTruncated("before any $Elements section. If it was saved without a mesh, run gmsh -2 or gmsh -3");
  return contents;
}

/** Reads the body of `$MeshFormat`, and returns the readers of that version's sections. */
function readFormat(scanner: Scanner, contents: Contents): Map<string, () => void> {
  const version = scanner.real("the version of the format");
  const isOld = version >= 2 && version < 3;
  if (!isOld && version !== 4 && version !== 4.1) {
    scanner.fail(`format ${version} is not supported, only 2.2, 4.0 and 4.1. ${SAVE_AGAIN}`, "unsupported-format");
  }
  const isBinary = scanner.int("0 for text or 1 for binary") !== 0;
  const dataSize = scanner.int("the size of a number");
  if (isBinary) {
    if (version === 4) scanner.fail(`format 4.0 is supported as text only. ${SAVE_AGAIN}`, "unsupported-format");
    if (dataSize !== 8 && (isOld || dataSize !== 4)) scanner.fail(`numbers of ${dataSize} bytes are not supported.`);
    const sizeBytes = isOld ? 4 : dataSize;
    scanner.layout = { littleEndian: true, sizeBytes };
    scanner.startData();
    const one = scanner.int("the number 1");
    if (one !== 1 && one !== 1 << 24) scanner.fail("the header says that the file is binary, but it is not.");
    scanner.layout = { littleEndian: one === 1, sizeBytes };
  }
  return isOld ? version2Sections(scanner, contents) : version4Sections(scanner, contents, version === 4);
}
