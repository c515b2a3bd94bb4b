// S. Acosta and V. Villamizar, "Coupling of Dirichlet-to-Neumann boundary condition and finite difference methods in
// curvilinear coordinates for multiple scattering", J. Comput. Phys. 229 (2010).
//
// `multipleDtn` is the condition on elements, `ellipticPolarGrid` the grid generator, and `scatterOnGrids` the paper's
// differences. Both kinds share `addMultipleDtn`. We depart from print in these ways:
// - The waves of the circles are coupled by Graf's addition theorem, in modes, and not by sums over nodes. The system is
//   then symmetric, and modes that a circle's points cannot resolve are dropped, where the paper's N = 50 aliases.
// - The normal of (36) to (38) and (59) points into the obstacle. We take the one that points out.
// - Table 1 is the error of the modulus of √k F, and two of its entries for k = 4π, Z = 0 are ten times too small.
// - The simplified Laplacian (57) is an option. The default is the general one, (35), which is right on any grid.
// - The paper gives only pictures of §6.2 and §6.3. They are checked by reciprocity, and by changing the circles.
import { readFileSync } from "node:fs";
import { multipleDtn } from "@anechoic/dtn";
import { assemble, helmholtz, lagrangeSpace, solve, soundSoft } from "@anechoic/fem";
import { scatterOnGrids } from "@anechoic/grid";
import { type Complex, complex } from "@anechoic/math";
import {
  annulus,
  combine,
  curve,
  type EllipticPolarGrid,
  ellipticPolarGrid,
  type Mesh,
  mapMesh,
  type Point,
} from "@anechoic/mesh";
import { type ScatteringProblem, scatter } from "@anechoic/problems";
import { boundaryIntegral } from "../../test/reference/boundary-integral.ts";
import { atMost, full, heading, holds, near, within } from "./report.ts";

type Outline = (t: number) => [number, number];
type Pattern = { farField(angle: number): Complex };

const wavenumber = 2 * Math.PI;
const radians = (degrees: number): number => (degrees * Math.PI) / 180;

/** A curve that is turned about the origin, and then moved. */
const placed =
  (outline: Outline, [x0, y0]: Point, turn = 0): Outline =>
  (t) => {
    const [[x, y], cos, sin] = [outline(t), Math.cos(turn), Math.sin(turn)];
    return [x0 + cos * x - sin * y, y0 + sin * x + cos * y];
  };
const polarCurve =
  (radius: (t: number) => number): Outline =>
  (t) => [radius(t) * Math.cos(t), radius(t) * Math.sin(t)];

/** The greatest error of a far field, against rows of degrees, real part and imaginary part. */
const farError = (field: Pattern, rows: readonly number[][]): number =>
  Math.max(...rows.map(([degrees, re, im]) => field.farField(radians(degrees)).sub({ re, im }).abs()));

const pair = [
  { center: [2, -2], inner: 1, outer: 1.5 },
  { center: [-2, 3], inner: 0.5, outer: 1 },
].map((disc) => ({
  ...disc,
  outline: placed(
    polarCurve(() => disc.inner),
    disc.center,
  ),
}));

// The paper counts the first point of each ring twice.
const ladder = (full ? [20, 40, 80] : [20, 40]).map((across) => ({
  across,
  around: 6 * across,
  grids: pair.map(({ outline, center, outer }) =>
    ellipticPolarGrid({ inner: outline, outer: { center, radius: outer }, cells: [across - 1, 6 * across - 1] }),
  ),
}));

for (const [multiple, z, published] of [
  [2, 0, [0.112, 2.75e-2, 6.91e-3, 1.75e-3]],
  [2, 0.5, [0.47, 0.113, 2.84e-2, 7.12e-3]],
  [2, 1, [0.393, 9.61e-2, 2.39e-2, 5.96e-3]],
  [4, 0, [4.56, 0.346, 9.15e-2, 2.31e-2]],
  [4, 0.5, [3.63, 0.923, 0.236, 5.9e-2]],
  [4, 1, [2.94, 0.792, 0.197, 4.91e-2]],
] as const) {
  heading(`Table 1: two discs by finite differences, k = ${multiple}π, Z = ${z}`);
  const k = multiple * Math.PI;
  const condition =
    z === 0 ? ("soft" as const) : ({ type: "impedance", value: complex(0, (z - 1) / (z * k)) } as const);
  const incident = { type: "plane", angle: 0 } as const;
  const exact = boundaryIntegral({
    wavenumber: k,
    obstacles: pair.map(({ outline }) => ({ shape: { curve: outline }, wall: condition })),
  }).scatter(incident);
  const moduli = Array.from({ length: 360 }, (_, degrees) => exact.farField(radians(degrees)).abs());
  const errors: number[] = [];
  for (const [level, { around, across, grids }] of ladder.entries()) {
    const obstacles = grids.map((grid) => ({ grid, condition }));
    const field = await scatterOnGrids({ wavenumber: k, incident, obstacles, modes: 50, form: "simplified" });
    errors[level] =
      Math.sqrt(k) *
      Math.max(...moduli.map((modulus, degrees) => Math.abs(field.farField(radians(degrees)).abs() - modulus)));
    within(`${around} × ${across}`, errors[level], published[level + 1], 0.15);
    if (level > 0) near("ratio to the coarser grid", errors[level - 1] / errors[level], 4, 0.5);
  }
}

const series: { id: string; far: number[][] }[] = JSON.parse(
  readFileSync(new URL("../../test/data/mie.json", import.meta.url), "utf8"),
).cases;
const [apart, close] = ["two-soft-discs-k2pi", "two-soft-discs-close"].map(
  (name) => series.find(({ id }) => id === name)?.far ?? [],
);
const termsOf = (modes: number) => [helmholtz({ wavenumber }), soundSoft("inner"), multipleDtn("outer", { modes })];
const onElements = (meshes: Mesh[], order: number, modes: number, degrees = 0): Promise<Pattern> =>
  solve(lagrangeSpace(combine(meshes), { order }), termsOf(modes), {
    incident: { type: "plane", angle: radians(degrees) },
  });

heading("The same soft pair on elements, k = 2π, N = 25: error of F");
for (const [order, across, around, error] of [
  [1, 8, 64, 0.15],
  [1, 16, 128, 3.8e-2],
  [4, 2, 16, 3.3e-4],
  [6, 2, 16, 2.4e-7],
  [8, 2, 16, 1e-10],
]) {
  const field = await onElements(
    pair.map((disc) => annulus({ ...disc, cells: [across, around] })),
    order,
    25,
  );
  atMost(`order ${order} on ${across} × ${around}`, farError(field, apart), 3 * error);
}
const coarse = lagrangeSpace(combine(pair.map((disc) => annulus({ ...disc, cells: [2, 16] }))), { order: 4 });
holds("the matrix is symmetric to 10⁻¹²", assemble(coarse, termsOf(25)).system.matrix.toSparse().isSymmetric(1e-12));

heading("Circles 0.01 apart, order 8 on 1 × 16: error of F");
const touching = [-1.005, 1.005].map((x) => annulus({ center: [x, 0], inner: 0.7, outer: 1, cells: [1, 16] }));
for (const [modes, limit] of [
  [10, 3 * 9e-7],
  [15, 1e-9],
  [20, 1e-9],
  [40, 1e-9],
]) {
  atMost(`N = ${modes}`, farError(await onElements(touching, 8, modes, 60), close), limit);
}

heading("The ellipse and the rose of §6.2, soft, k = 2π: error of F");
const top = [2 * Math.SQRT2, 2 * Math.SQRT2];
const shapes = [
  {
    inner: placed((t) => [1.2 * Math.cos(t), 0.4 * Math.sin(t)], top, -Math.PI / 4),
    outer: { center: top, radius: 1.5 },
  },
  { inner: polarCurve((t) => (3 + Math.cos(3 * t)) / 4), outer: { radius: 1.5 } },
];
const integrals = [
  [0, -3.3667147149, 2.7128791368],
  [90, 0.1047648684, -0.4654788309],
  [180, 0.9130047514, 1.577060346],
  [270, -1.2519675634, 0.0285411103],
];
const rings = shapes.map(({ inner, outer: { center = [0, 0], radius } }) => {
  const start = Math.atan2(inner(0)[1] - center[1], inner(0)[0] - center[0]);
  return mapMesh(annulus({ inner: 1, outer: 2, cells: [3, 24] }), ([x, y]) => {
    const [r, t] = [Math.hypot(x, y), Math.atan2(y, x)];
    const rim = placed(
      polarCurve(() => radius),
      center,
      start,
    )(t);
    return inner(t).map((foot, axis) => (2 - r) * foot + (r - 1) * rim[axis]);
  });
});
atMost("order 6 on 3 × 24 elements", farError(await onElements(rings, 6, 25), integrals), 1e-6);
for (const [around, count, error] of [
  [60, 10, 0.39],
  [120, 20, 8.9e-2],
  [240, 40, 2.1e-2],
]) {
  const obstacles = shapes.map((shape) => ({ grid: ellipticPolarGrid({ ...shape, cells: [count - 1, around] }) }));
  for (const form of ["simplified", "general"] as const) {
    const field = await scatterOnGrids({ wavenumber, obstacles, modes: 25, form });
    atMost(`${form} differences on ${around} × ${count}`, farError(field, integrals), 1.5 * error);
  }
}

heading("The grid generator, to 10⁻⁸ with the factor 1.8");
for (const [index, name] of ["ellipse", "rose"].entries()) {
  atMost(
    `sweeps for the ${name} on 120 × 15, with no fold`,
    ellipticPolarGrid({ ...shapes[index], cells: [14, 119], tolerance: 1e-8 }).sweeps,
    300,
  );
}
const offPolar = ({ x, y, angles, rings }: EllipticPolarGrid): number =>
  Math.max(...x.map((_, at) => Math.abs(Math.hypot(x[at], y[at]) - 1 - (0.5 * Math.floor(at / angles)) / (rings - 1))));
const concentric = ellipticPolarGrid({
  inner: polarCurve(() => 1),
  outer: { radius: 1.5 },
  cells: [9, 60],
  tolerance: 1e-8,
});
atMost("two circles, 60 angles: distance from the polar grid", offPolar(concentric), 7e-5);

/** F(x̂; d) = F(−d; −x̂), and the same F whether the bodies have a circle each or share one. */
async function showcase(label: string, problem: ScatteringProblem): Promise<void> {
  const tolerance = 1e-4;
  const farField = async (from: number, to: number, outer: "multiple-dtn" | "dtn"): Promise<Complex> => {
    const incident = { type: "plane", angle: from } as const;
    return (await scatter({ ...problem, incident, tolerance, boundaries: { outer }, output: { farField: [to] } }))
      .farField[0];
  };
  const forth = await farField(Math.PI / 2, 0.3, "multiple-dtn");
  atMost(
    `${label}: reciprocity`,
    forth.sub(await farField(0.3 + Math.PI, -Math.PI / 2, "multiple-dtn")).abs(),
    2 * tolerance,
  );
  atMost(`${label}: one circle for all`, forth.sub(await farField(Math.PI / 2, 0.3, "dtn")).abs(), 2 * tolerance);
}

heading("The pictures of §6.2 and §6.3, on elements to 10⁻⁴");
const hypocycloid =
  (cusps: number, [a, b]: Point): Outline =>
  (t) => [
    a * ((cusps - 1) * Math.cos(t) + Math.cos((cusps - 1) * t)),
    b * ((cusps - 1) * Math.sin(t) - Math.sin((cusps - 1) * t)),
  ];
const three = [...shapes.map(({ inner }) => inner), placed(hypocycloid(4, [0.2, 0.2]), [0, -3])];
await showcase("ellipse, rose and astroid", {
  wavenumber,
  obstacles: three.map((outline) => ({ shape: curve(outline) })),
});
if (full) {
  const waist: Outline = (t) => [
    (3 / 44) * (10 + Math.cos(2 * t)) * Math.cos(t),
    (3 / 64) * (10 + 6 * Math.cos(2 * t)) * Math.sin(t),
  ];
  const cusped = [
    placed(hypocycloid(5, [0.1, 0.1]), [-1.25, 1.75], Math.PI / 5),
    placed(waist, [-1, 0], Math.PI / 2),
    placed(hypocycloid(4, [3 / 11, 3 / 22]), [0, -3], Math.PI / 8),
  ];
  // Z = 1/(1 + ik) is the impedance 1.
  for (const condition of [{ type: "hard" }, { type: "impedance", value: 1 }] as const) {
    const obstacles = cusped.map((outline) => ({ shape: curve(outline), condition }));
    await showcase(`k = 8π, ${condition.type}`, { wavenumber: 8 * Math.PI, obstacles });
  }
  const unit = (t: number): number => (Math.sin(1.5 * t) ** 10 + Math.cos(1.5 * t) ** 10) ** -0.1;
  const obstacles = [-4, 4].flatMap((x0) => {
    const star = (size: number) =>
      curve(
        placed(
          polarCurve((t) => size * unit(t)),
          [x0, 0],
        ),
      );
    const index = ([x, y]: Point): number =>
      2.5 + 1.5 * Math.cos(2 * Math.PI * (Math.hypot(x - x0, y) / unit(Math.atan2(y, x - x0)) - 1.25));
    return [
      { shape: star(1.75), condition: { type: "penetrable", index } },
      { shape: star(1.25), condition: { type: "penetrable", index: 4 } },
      { shape: star(0.75) },
    ] as const;
  });
  await showcase("two coated stars", { wavenumber: Math.PI, obstacles });
}
