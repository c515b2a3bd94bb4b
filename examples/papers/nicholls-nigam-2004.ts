// D. P. Nicholls and N. Nigam, "Exact non-reflecting boundary conditions on general domains", J. Comput. Phys. 194
// (2004) 278-303.
//
// `perturbedCircle` is the curve, `PerturbedOperator` its map by field, operator or transformed field expansions with a
// Taylor or Padé sum, and `perturbedDtn` the term. We depart from print in these ways:
// - The fourth term of (18) has its sign changed, and G₀ in (10) gains the factor a that the scaled normal needs.
// - (20) to (22) add terms of different dimension, so the transformed equation is derived anew. It is the default,
//   because the other two expansions lose digits at high orders.
// - Products are convolutions of Fourier series, which cannot alias, so there is no N_θ to choose.
// - The hard star's wavenumber is not stated. It is taken as 11/8, and checked against boundary integrals.
import {
  type PerturbationOptions,
  type PerturbedCircle,
  PerturbedOperator,
  perturbedCircle,
  perturbedDtn,
} from "@anechoic/dtn";
import {
  dirichlet,
  helmholtz,
  incidentWave,
  lagrangeSpace,
  pointSource,
  solve,
  soundHard,
  type Term,
  Trace,
} from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { annulus, Mesh, mapMesh, type Point } from "@anechoic/mesh";
import { atLeast, atMost, full, heading, within } from "./report.ts";

const wavenumber = 11 / 8;
const equation = helmholtz({ wavenumber });
const flower = (height: number, mean = 1): PerturbedCircle =>
  perturbedCircle({ radius: (angle) => mean + height * Math.cos(4 * angle) });

heading("The operator alone, on r = 1 + δ cos 4θ: relative error for a source at the centre");
const expansions = ["transformed", "field", "operator"] as const;
const operatorError = (height: number, options: PerturbationOptions): number =>
  new PerturbedOperator(flower(height), wavenumber, { modes: 127, ...options }).errorFor([0, 0]);
for (const [height, sum, errors] of [
  [0.01, "taylor", { 0: 4.2e-2, 2: 1.4e-5, 4: 9.7e-9 }],
  [0.1, "taylor", { 0: 0.41, 2: 1.4e-2, 4: 9.5e-4, 8: 1.3e-5 }],
  [0.1, "pade", { 4: 1.1e-3, 8: 5.1e-5, 16: 1.3e-9 }],
  [1 / 3, "pade", { 4: 0.41, 8: 1.8e-2, 16: 4.8e-4 }],
] as const) {
  for (const [order, error] of Object.entries(errors)) {
    for (const expansion of expansions) {
      const label = `δ = ${height.toFixed(2)}, order ${order}, ${sum}, ${expansion}`;
      atMost(label, operatorError(height, { order: Number(order), sum, expansion }), 2 * error);
    }
  }
}
atMost("δ = 0.10, order 16, taylor, transformed", operatorError(0.1, { order: 16, sum: "taylor" }), 2 * 3.4e-9);
atMost("δ = 0.10, order 24, taylor, transformed", operatorError(0.1, { order: 24, sum: "taylor" }), 1e-10);
atMost("δ = 0.33, order 24, pade, transformed", operatorError(1 / 3, { order: 24 }), 1e-5);
for (const [order, error] of [
  [8, 0.62],
  [16, 2.5],
  [24, 15],
]) {
  within(
    `δ = 0.33, order ${order}: the Taylor sum diverges`,
    operatorError(1 / 3, { order, sum: "taylor" }),
    error,
    0.5,
  );
}

/** Straight triangles on rings that are like the boundary, with 6j vertices on ring j. */
function ringMesh(shape: PerturbedCircle, rings: number): Mesh {
  const vertex = (ring: number, step: number): number =>
    ring === 0 ? 0 : 1 + 3 * ring * (ring - 1) + (step % (6 * ring));
  const [vertices, corners, rim]: [number[], number[], number[][]] = [[0, 0], [], []];
  for (let ring = 1; ring <= rings; ring++) {
    for (let step = 0; step < 6 * ring; step++) {
      vertices.push(...shape.pointAt((Math.PI * step) / (3 * ring)).map((x) => (x * ring) / rings));
      const below = step - Math.floor(step / ring);
      corners.push(vertex(ring, step), vertex(ring, step + 1), vertex(ring - 1, below));
      if ((step + 1) % ring !== 0)
        corners.push(vertex(ring - 1, below), vertex(ring, step + 1), vertex(ring - 1, below + 1));
      if (ring === rings) rim.push([vertex(ring, step), vertex(ring, step + 1)]);
    }
  }
  return new Mesh({
    dimension: 2,
    vertices: Float64Array.from(vertices),
    shapes: Array(corners.length / 3).fill("triangle"),
    corners: Int32Array.from(corners),
    boundaries: [["outer", rim]],
  });
}

const source = incidentWave({ type: "point", position: [0, 0] }, complex(wavenumber), 2);

/** The greatest nodal error of a point source over its greatest value, on the boundary or on the ring halfway to it. */
async function sourceError(shape: PerturbedCircle, boundary: Term, rings: number, share = 1): Promise<number> {
  const space = lagrangeSpace(ringMesh(shape, rings), { order: 1 });
  const u = await solve(space, [equation, pointSource([0, 0]), boundary]);
  const trace = new Trace(space, "outer");
  const points = Array.from(trace.unknowns, (_, node) => trace.point(node).map((x) => share * x));
  const greatest = (size: (point: Point) => number): number => Math.max(...points.map(size));
  return greatest((point) => u.at(point).sub(source.at(point)).abs()) / greatest((point) => source.at(point).abs());
}

heading("A point source at the origin on linear triangles (§4.1): error on the boundary");
const ellipse = (angle: number): number => 1 / Math.hypot(Math.cos(angle) / 1.25, Math.sin(angle) / 0.8);
const rectangle = (angle: number): number =>
  Math.min(1.1 / Math.abs(Math.cos(angle)), 1 / 1.1 / Math.abs(Math.sin(angle)));
for (const [name, shape, order, modes, sum, expected] of [
  ["δ = 0", flower(0), 0, 1, "taylor", [2.9e-3, 8.2e-4, 2.3e-4, 6.6e-5]],
  ["δ = 0.01", flower(0.01), 2, 4, "taylor", [3.0e-3, 8.4e-4, 2.4e-4, 7.0e-5]],
  ["δ = 0.1", flower(0.1), 8, 8, "taylor", [5.0e-3, 1.3e-3, 3.7e-4, 1.1e-4]],
  ["δ = 1/3", flower(1 / 3), 16, 8, "pade", [1.3e-2, 4.2e-3, 1.4e-3, 8.0e-4]],
  ["ellipse", perturbedCircle({ radius: ellipse, harmonics: 8 }), 8, 8, "taylor", [4.1e-3, 1.1e-3, 3.1e-4, 1.5e-4]],
  [
    "rectangle",
    perturbedCircle({ radius: rectangle, harmonics: 16 }),
    12,
    16,
    "pade",
    [1.0e-2, 3.2e-3, 1.1e-3, 6.4e-4],
  ],
] as const) {
  const boundary = perturbedDtn("outer", shape, { order, modes, sum });
  const errors: number[] = [];
  for (const [level, error] of expected.slice(0, full ? 4 : 3).entries()) {
    errors.push(await sourceError(shape, boundary, 10 * 2 ** level));
    atMost(`${name}, ${10 * 2 ** level} rings`, errors[level], 3 * error);
  }
  // The least-squares slope (43) of three equally spaced points is that of the outer two.
  atLeast(`${name}, rate`, Math.log2(errors[0] / errors[2]) / 2, 1.5);
}

heading("Controls");
const exactData = (rings: number): Promise<number> =>
  sourceError(flower(0.1), dirichlet("outer", source.at), rings, 0.5);
atLeast("exact Dirichlet data: rate halfway out", Math.log2((await exactData(10)) / (await exactData(20))), 1.5);
for (const [height, order, modes, error] of [
  [0.1, 0, 8, 8.6e-2],
  [1 / 3, 16, 8, 0.23],
]) {
  const boundary = perturbedDtn("outer", flower(height), { order, modes, sum: "taylor" });
  within(
    `δ = ${height.toFixed(2)}, Taylor sum of order ${order}: no convergence`,
    await sourceError(flower(height), boundary, 20),
    error,
    0.2,
  );
}

heading("The hard star r = 1 + 0.4 cos 4θ in r = 1.5 + 0.3 cos 4θ (§4.2), on 2 × 32 quads of order 6");
const [star, outer] = [flower(0.4), flower(0.3, 1.5)];
const mesh = mapMesh(annulus({ inner: 1, outer: 2, cells: [2, 32] }), ([x, y]) => {
  const [r, angle] = [Math.hypot(x, y), Math.atan2(y, x)];
  return [x, y].map((along) => (along / r) * ((2 - r) * star.radiusAt(angle) + (r - 1) * outer.radiusAt(angle)));
});
const space = lagrangeSpace(mesh, { order: 6 });
const near = [
  [[1.8, 0], complex(-0.0543848413, -0.9510544119)],
  [outer.pointAt(Math.PI / 4), complex(-0.6378047195, -0.2631356915)],
  [[0, 1.8], complex(0.3448345331, -0.1197824354)],
  [[-1.8, 0], complex(0.405805207, 0.3084921299)],
] as const;
for (const [order, modes, sum, limit] of [
  [8, 8, "pade", 2 * 1.1e-2],
  [8, 16, "pade", 2 * 1.2e-3],
  [16, 32, "taylor", 2 * 5.0e-5],
  [16, 32, "pade", 1e-5],
  [24, 48, "pade", 1e-6],
] as const) {
  const terms = [equation, soundHard("inner"), perturbedDtn("outer", outer, { order, modes, sum })];
  const u = await solve(space, terms, { incident: { type: "plane", angle: 0 } });
  const errors = [
    ...near.map(([point, exact]) => u.at(point).sub(exact).abs()),
    u.farField(0).sub(complex(-0.1334396999, 1.1022351385)).abs(),
    u.farField(Math.PI).sub(complex(-0.7244983057, -0.8612085914)).abs(),
  ];
  atMost(`order ${order}, ${modes} modes, ${sum}: near and far field`, Math.max(...errors), limit);
}
