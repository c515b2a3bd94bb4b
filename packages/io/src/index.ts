/**
 * Gmsh, VTK and CSV files.
 * @module io
 */

export { type Column, writeCsv } from "./csv.ts";
export { type LoadedMesh, type ReadGmshOptions, readGmsh } from "./gmsh/read.ts";
export { type WriteGmshOptions, writeGmsh } from "./gmsh/write.ts";
export { writeMatrixMarket } from "./matrix-market.ts";
export { decodeText } from "./text.ts";
export { type SeriesEntry, writePvd } from "./vtk/pvd.ts";
export { type GridLines, type WriteVtrOptions, writeVtr } from "./vtk/vtr.ts";
export { type WriteVtuOptions, writeVtu } from "./vtk/vtu.ts";
