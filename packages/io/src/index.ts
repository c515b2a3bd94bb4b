export { gmshLimits } from "./gmsh/limits.ts";
export { type LoadedMesh, type ReadGmshOptions, readGmsh } from "./gmsh/read.ts";
export { decodeText } from "./text.ts";
