import { solveDenseComplex } from "@anechoic/linalg";
import { complex, complexArray } from "@anechoic/math";
import { box, Mesh, nameBoundary } from "@anechoic/mesh";
import { solveWaveguide } from "@anechoic/problems";
import { expect, test } from "vitest";
import { runFile } from "../support/scattering.ts";

const NARROW = 0.6;

function stepped(wavenumber, wall) {
  const { status, stdout, stderr } = runFile(
    {
      kind: "waveguide",
      wavenumber,
      domain: {
        type: "steps",
        x: [-0.5, 0, 0.5],
        y: [
          [0, 1],
          [0, NARROW],
        ],
      },
      boundaries: { west: "port", east: "port", south: wall, north: wall },
      tolerance: 1e-6,
    },
    "--json",
  );
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  return { ...result, matrix: result.scatteringMatrix.map((row) => row.map(([re, im]) => complex(re, im))) };
}

/** How far a matrix is from unitary, and from symmetric. */
function defectOf(matrix) {
  const product = (i, j) => matrix.reduce((sum, row) => sum.add(row[i].conj().mul(row[j])), complex(i === j ? -1 : 0));
  return Math.max(
    ...matrix.flatMap((row, i) => row.flatMap((entry, j) => [product(i, j).abs(), entry.sub(matrix[j][i]).abs()])),
  );
}

/** The plane wave's reflection at the hard step, by matching so many cosines of the wide side at x = 0. */
function matchedReflection(k, wide) {
  const narrow = wide * NARROW;
  const beta = (n, width) => complex(k * k - ((n * Math.PI) / width) ** 2).sqrt();
  const sinc = (x) => (Math.abs(x) < 1e-9 ? 1 : Math.sin(x) / x);
  const overlaps = Array.from({ length: narrow }, (_, j) =>
    Float64Array.from({ length: wide }, (_, n) => {
      const both = sinc(Math.PI * (n * NARROW - j)) + sinc(Math.PI * (n * NARROW + j));
      return (both * Math.sqrt(NARROW * (n ? 2 : 1) * (j ? 2 : 1))) / 2;
    }),
  );
  // The unknown is the velocity in the opening, in the narrow side's modes.
  const impedances = Array.from({ length: wide }, (_, n) => complex(1).div(beta(n, 1)));
  const matrix = complexArray(narrow * narrow);
  for (const part of ["re", "im"]) {
    overlaps.forEach((row, i) => {
      const weighted = row.map((overlap, n) => overlap * impedances[n][part]);
      for (let j = 0; j < narrow; j++)
        matrix[part][i * narrow + j] = overlaps[j].reduce((sum, x, n) => sum + x * weighted[n], 0);
      matrix[part][i * narrow + i] += complex(1).div(beta(i, NARROW))[part];
    });
  }
  const right = { re: Float64Array.from(overlaps, (row) => 2 * row[0]), im: new Float64Array(narrow) };
  const { re, im } = solveDenseComplex(narrow, matrix, right);
  return overlaps.reduce((rest, row, j) => rest.sub(complex(re[j], im[j]).mul(row[0] / k)), complex(1));
}

/** Carried to its limit, in which the error falls with the square of the modes, and to the west port. */
function exactReflection(k) {
  const [coarse, fine] = [150, 300].map((modes) => matchedReflection(k, modes));
  return fine.mul(4).sub(coarse).div(3).mul(complex(0, k).exp());
}

const cutOffs = [Math.PI, Math.PI / NARROW];

test.each([
  [5, 3],
  [cutOffs[0] - 1e-6, 2],
  [cutOffs[0] + 1e-6, 3],
  [cutOffs[1] - 1e-6, 3],
  [cutOffs[1] + 1e-6, 4],
])("a hard step at k = %d is unitary and reciprocal, and reflects as mode matching says", (k, channels) => {
  const { matrix, warnings } = stepped(k, "hard");
  expect([matrix.length, warnings]).toEqual([channels, []]);
  expect(defectOf(matrix)).toBeLessThan(1e-8);
  expect(matrix[0][0].sub(exactReflection(k)).abs()).toBeLessThan(1e-6);
});

test("a soft step is unitary and reciprocal just above a cut-off", () => {
  const { matrix } = stepped(2 * Math.PI + 1e-6, "soft");
  expect(matrix).toHaveLength(3);
  expect(defectOf(matrix)).toBeLessThan(1e-8);
});

test.each([
  [cutOffs[0], 2],
  [cutOffs[1], 3],
])("exactly at the cut-off %d the step solves, and says so", (k, channels) => {
  const { matrix, warnings } = stepped(k, "hard");
  expect([matrix.length, warnings.map(({ code }) => code)]).toEqual([channels, ["at-cut-off"]]);
  expect(defectOf(matrix)).toBeLessThan(1e-8);
  expect(matrix[0][0].sub(exactReflection(k - 1e-13)).abs()).toBeLessThan(2e-6);
});

test("the same step in space is unitary, and its estimate covers its error", async () => {
  const whole = box({ x: [-0.5, -0.1, 0, 0.1, 0.5], y: [0, 0.5, NARROW, 0.7, 1], z: [0, 0.4] });
  const kept = [...whole.shapes.keys()].filter((cell) => {
    const [x, y] = whole.place(cell, Float64Array.of(0.5, 0.5, 0.5));
    return x < 0 || y < NARROW;
  });
  const corners = Int32Array.from(kept.flatMap((cell) => [...whole.cornersOf(cell)]));
  let mesh = new Mesh({ dimension: 3, vertices: whole.vertices, shapes: kept.map(() => "hexahedron"), corners });
  for (const [name, holds] of Object.entries({
    walls: () => true,
    west: ([x]) => x < -0.49,
    east: ([x]) => x > 0.49,
  })) {
    mesh = nameBoundary(mesh, name, holds);
  }
  const boundaries = { west: "port", east: "port", walls: "hard" };
  const { scatteringMatrix, errorEstimate } = await solveWaveguide({
    wavenumber: 5,
    mesh,
    boundaries,
    tolerance: 3e-3,
  });
  expect(defectOf(scatteringMatrix)).toBeLessThan(1e-8);
  expect(scatteringMatrix[0][0].sub(exactReflection(5)).abs()).toBeLessThan(errorEstimate);
});
