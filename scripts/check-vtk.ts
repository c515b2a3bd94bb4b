// Has VTK itself read our VTU and VTR files and interpolate between their nodes. It needs Debian's python3-vtk9, or the
// interpreter named by VTK_PYTHON: npx tsx --conditions=source scripts/check-vtk.ts
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readGmsh, writeVtr, writeVtu } from "../packages/io/src/index.ts";
import { Mesh, type Sampler } from "../packages/mesh/src/index.ts";

const fromRoot = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const load = (path: string): Mesh => readGmsh(readFileSync(fromRoot(path))).mesh;

/** The same cells without their curves, and left-handed where they were right-handed. */
function straightMirrored({ dimension, vertices, shapes, corners, regions }: Mesh): Mesh {
  const mirrored = vertices.map((coordinate, at) => (at % dimension === 0 ? -coordinate : coordinate));
  return new Mesh({ dimension, vertices: mirrored, shapes, corners, regions });
}

/** A polynomial of a total degree in x, y and z. check-vtk.py has the same. */
const valueAt = (degree: number, x: number, y: number, z: number): number =>
  (0.1 + 0.3 * x - 0.4 * y + 0.5 * z) ** degree + (0.2 * x + 0.3 * y - 0.4 * z) ** degree;

/** That polynomial on the cells of a mesh. */
function polynomial(mesh: Mesh, degree: number): (cell: number, reference: Float64Array) => Float64Array {
  const { dimension } = mesh;
  return (cell, reference) => {
    const points = mesh.place(cell, reference);
    return Float64Array.from({ length: points.length / dimension }, (_, point) => {
      const [x, y = 0, z = 0] = points.subarray(dimension * point, dimension * (point + 1));
      return valueAt(degree, x, y, z);
    });
  };
}

const line = new Mesh({
  dimension: 1,
  vertices: Float64Array.of(0, 1, 3),
  shapes: ["line", "line"],
  corners: Int32Array.of(0, 1, 2, 1),
});
const curved = {
  line,
  triangle: load("meshes/annulus-clockwise-v41.msh"),
  quad: load("meshes/annulus-quad3-v41.msh"),
  mixed: load("meshes/annulus-mixed2-v41.msh"),
  tetrahedron: load("packages/io/test/data/tube-tet5.msh"),
  hexahedron: load("packages/io/test/data/tube-hex4.msh"),
  prism: load("packages/io/test/data/tube-prism5.msh"),
};
const AWKWARD_NAME = 'pression <é> & "p"';

const folder = mkdtempSync(join(tmpdir(), "anechoic-vtk-"));
const cases: object[] = [];
function addCase(name: string, mesh: Mesh, order: number, degree: number, extra: Record<string, Sampler> = {}): void {
  const u = polynomial(mesh, degree);
  const complex: Sampler = (cell, reference) => ({
    re: u(cell, reference),
    im: u(cell, reference).map((value) => -2 * value),
  });
  const file = join(folder, `${cases.length}.vtu`);
  writeFileSync(file, writeVtu(mesh, { order, time: 0.1, fields: { [AWKWARD_NAME]: u, w: complex, ...extra } }));
  cases.push({ name, file, degree, field: AWKWARD_NAME, cells: mesh.cellCount, regions: [...mesh.regions.keys()] });
}
for (const [shape, mesh] of Object.entries(curved)) {
  for (const order of [1, 2, 3, 5, 8])
    addCase(`${shape}, straight, order ${order}`, straightMirrored(mesh), order, order);
  addCase(`${shape}, curved, order 5`, mesh, 5, 1);
  addCase(`${shape}, with a jump, order 5`, straightMirrored(mesh), 5, 5, {
    jump: (cell, reference) => new Float64Array(reference.length / mesh.dimension).fill(cell),
  });
}
for (const dimension of [1, 2, 3]) {
  const [x, y, z] = [5, 4, 3]
    .slice(0, dimension)
    .map((length, axis) => Float64Array.from({ length }, (_, node) => 1.3 ** node - axis));
  const values = [...(z ?? [0])].flatMap((c) => [...(y ?? [0])].flatMap((b) => [...x].map((a) => valueAt(1, a, b, c))));
  const w = Float64Array.from(values);
  const file = join(folder, `${cases.length}.vtr`);
  const fields = { [AWKWARD_NAME]: w, w_re: w, w_im: w.map((value) => -2 * value) };
  writeFileSync(file, writeVtr({ x, y, z }, { time: 0.1, fields }));
  const name = `stretched grid, dimension ${dimension}`;
  cases.push({ name, file, degree: 1, field: AWKWARD_NAME, cells: [4, 12, 24][dimension - 1] });
}
const python = spawnSync(process.env.VTK_PYTHON ?? "/usr/bin/python3", [fromRoot("scripts/check-vtk.py")], {
  input: JSON.stringify(cases),
  stdio: ["pipe", "inherit", "inherit"],
});
rmSync(folder, { recursive: true });
if (python.error) console.error(python.error.message);
process.exitCode = python.status ?? 1;
