import { type LoadedMesh, readGmsh } from "@anechoic/io";
import { splitFlatQuads } from "@anechoic/mesh/internal";

/** The mesh in a Gmsh file, ready to solve on. */
export function meshOf(bytes: Uint8Array, name: string): LoadedMesh {
  const { mesh, warnings } = readGmsh(bytes, { name });
  return { mesh: splitFlatQuads(mesh), warnings };
}
