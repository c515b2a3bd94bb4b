// J. B. Keller and D. Givoli, "Exact non-reflecting boundary conditions", J. Comput. Phys. 82 (1989) 172-192.
//
// `dtn` is the map on a circle or a sphere: exterior (32), (37), interior (38), (39), and Laplace's (41) at a wavenumber
// of zero. `zeroMean` is (44). `Solution.at` and `farField` continue the field by (30), (33) and (40). The local conditions S0, E1, E2
// and A3 of (63) to (67) are `sommerfeld`, `engquistMajda` and `feng`.
//
// Departures from print:
// - (38) and (39) have the wrong sign for a normal that leaves the mesh, and (31), (33), (35) and (55) lack a factor ½
//   on their first term.
// - (67) has the wrong sign on 1/8k²R³. Table II was computed with it, and `form: "printed"` keeps it.
// - Table II is said to keep four terms, but its last columns need N ≥ 5.
// - The dense block (57) is never formed: the solver borders the matrix with one unknown for each mode.
// - By default the discarded modes get an absorbing condition (Grote and Keller 1995). `modifier: "none"` is the paper's map.
import { engquistMajda, feng, localCondition, sommerfeld } from "@anechoic/ahoc";
import { dtn } from "@anechoic/dtn";
import {
  assemble,
  dirichlet,
  helmholtz,
  interpolate,
  lagrangeSpace,
  neumann,
  pointSource,
  solve,
  soundHard,
  soundSoft,
  spectralSpace,
  type Term,
} from "@anechoic/fem";
import { besselJ, complex, discSeries, sphereSeries, sphericalBesselJ } from "@anechoic/math";
import { annulus, disc, extrudeBoundary, type Point, shell } from "@anechoic/mesh";
import { atLeast, atMost, heading, near } from "./report.ts";

const cosine = (j: number) => (point: Point) => Math.cos(j * Math.atan2(point[1], point[0]));
const bilinear = lagrangeSpace(annulus({ inner: 0.5, outer: 1, cells: [3, 40], curved: false }), { order: 1 });

heading("Table II. u = cos jθ on r = 0.5, k = 1, 3 × 40 bilinear cells, N = 8: Re u(1, 0)");
const published = [0.632, 0.568, 0.305, 0.135, 0.059, 0.024];
const recomputed = [0.6314, 0.5675, 0.3044, 0.1348, 0.0599, 0.0248];
for (let j = 0; j <= 5; j++) {
  const terms = [
    helmholtz({ wavenumber: 1 }),
    dirichlet("inner", cosine(j)),
    dtn("outer", { modes: 8, modifier: "none" }),
  ];
  const value = (await solve(bilinear, terms)).at([1, 0]).re;
  near(`j = ${j}, published`, value, published[j], 2e-3);
  near(`j = ${j}, independently recomputed`, value, recomputed[j], 2e-4);
}

heading("Table II. The local conditions");
/** A condition with its integrals taken over the arcs R dθ, as the paper's are. Ours follow the mesh's 40 chords. */
function overArcs(term: Term): Term {
  const stretch = Math.PI / 40 / Math.sin(Math.PI / 40);
  const [{ symbol }] = assemble(bilinear, [helmholtz({ wavenumber: 1 }), term]).claims;
  const own = (eigenvalue: number) => complex(symbol?.({ eigenvalue, frequency: 1 }) ?? Number.NaN);
  return localCondition("outer", { symbol: ({ eigenvalue }) => own(eigenvalue / stretch ** 2).mul(stretch) });
}
const printed = feng("outer", { form: "printed" });
for (const [label, outer, tolerance, row] of [
  ["A3, published", printed, 2e-3, [0.589, 0.503, 0.225, 0.08, 0.027, 0.009]],
  ["A3 as printed, recomputed", overArcs(printed), 2e-4, [0.5889, 0.5026, 0.2253, 0.0797, 0.0278, 0.0094]],
  ["A3 corrected, recomputed", overArcs(feng("outer")), 2e-4, [0.6254, 0.5488, 0.2368, 0.0814, 0.0281, 0.0094]],
  ["E2, recomputed", overArcs(engquistMajda("outer")), 2e-4, [0.646, 0.536, 0.2285, 0.0797, 0.0278, 0.0093]],
  [
    "E1, recomputed",
    overArcs(engquistMajda("outer", { order: 1 })),
    2e-4,
    [0.646, 0.558, 0.3696, 0.2035, 0.0991, 0.0428],
  ],
  ["S0, recomputed", overArcs(sommerfeld("outer")), 2e-4, [0.7343, 0.6441, 0.428, 0.2312, 0.1101, 0.0467]],
] as const) {
  for (const [j, value] of row.entries()) {
    const u = await solve(bilinear, [helmholtz({ wavenumber: 1 }), dirichlet("inner", cosine(j)), outer]);
    near(`${label}, j = ${j}`, u.at([1, 0]).re, value, tolerance);
  }
}

heading("Table I. A point source at r = 0.625, θ = −45° in the unit disc, k = 1, N = 3: Im u(1, θ), exact row");
const source = pointSource([0.625 * Math.SQRT1_2, -0.625 * Math.SQRT1_2]);
const unitDisc = lagrangeSpace(disc({ radius: 1, size: 0.25 }), { order: 4 });
const radiated = await solve(unitDisc, [
  helmholtz({ wavenumber: 1 }),
  source,
  dtn("outer", { modes: 3, modifier: "none" }),
]);
[0.2413, 0.2193, 0.1704, 0.1268, 0.1103].forEach((exact, index) => {
  const angle = ((index - 1) * Math.PI) / 4;
  near(`θ = ${45 * (index - 1)}°`, radiated.at([Math.cos(angle), Math.sin(angle)]).im, exact, 5e-4);
});
const reflected = await solve(unitDisc, [helmholtz({ wavenumber: 1 }), source, sommerfeld("outer")]);
[0.3248, 0.23, 0.1139, 0.0468, 0.0258].forEach((limit, index) => {
  const angle = ((index - 1) * Math.PI) / 4;
  near(`θ = ${45 * (index - 1)}°, S0 on a fine mesh`, reflected.at([Math.cos(angle), Math.sin(angle)]).im, limit, 5e-4);
});

heading("A soft disc of radius 0.5, R = 1, k = 2π: greatest nodal error, at most 3 times the recomputed one");
const incident = { type: "plane", angle: 0 } as const;
const series = discSeries({ wavenumber: 2 * Math.PI, radius: 0.5, wall: "soft", incident });
for (const [order, radial, around, modes, figure] of [
  [1, 8, 64, 25, 2.5e-2],
  [1, 16, 128, 25, 6.2e-3],
  [1, 32, 256, 25, 1.6e-3],
  [2, 4, 32, 25, 8.7e-4],
  [2, 8, 64, 25, 8.1e-5],
  [4, 2, 16, 25, 3.0e-5],
  [6, 2, 16, 25, 1.8e-7],
  [8, 2, 16, 25, 2.5e-9],
  [8, 2, 16, 130, 2.5e-9],
  [10, 2, 16, 25, 4.6e-11],
]) {
  const space = lagrangeSpace(annulus({ inner: 0.5, outer: 1, cells: [radial, around] }), { order });
  const terms = [helmholtz({ wavenumber: 2 * Math.PI }), soundSoft("inner"), dtn("outer", { modes })];
  const { values } = await solve(space, terms, { incident });
  const { re, im } = interpolate(space, (point) => series.at(point)).values;
  const error = re.reduce(
    (most, _, at) => Math.max(most, Math.hypot(re[at] - values.re[at], im[at] - values.im[at])),
    0,
  );
  atMost(`order ${order} on ${radial} × ${around}, N = ${modes}`, error, 3 * figure);
}

heading("Laplace's equation on the mesh of Table II, u = cos 2θ on r = 0.5: u(2/3, 0), exactly 0.5625");
for (const [label, outer, value] of [
  ["DtN", dtn("outer", { modes: 8 }), 0.5617],
  ["∂u/∂r = 0", neumann("outer", 0), 0.6329],
  ["u = 0", dirichlet("outer", 0), 0.4808],
] as const) {
  const u = await solve(bilinear, [helmholtz({ wavenumber: 0 }), dirichlet("inner", cosine(2)), outer]);
  near(label, u.at([2 / 3, 0]).re, value, 2e-4);
}

heading("The interior map, with the sign of (38) corrected. u = cos 2θ on r = 1, k = 1, order 6 on 2 × 16, N = 12");
const ring = lagrangeSpace(annulus({ inner: 0.5, outer: 1, cells: [2, 16] }), { order: 6 });
const cutOut = await solve(ring, [
  helmholtz({ wavenumber: 1 }),
  dirichlet("outer", cosine(2)),
  dtn("inner", { modes: 12 }),
]);
atMost("error of u(0.5, 0) = 0.26634547661", cutOut.at([0.5, 0]).sub(0.26634547661).abs(), 1e-9);
atMost(
  "error of u(0.2, 0), in the disc that was left out",
  complex(besselJ(2, 0.2) / besselJ(2, 1))
    .sub(cutOut.at([0.2, 0]))
    .abs(),
  1e-9,
);

heading(
  "The rate hᵖ in H¹ of (48), on triangles inside quads: Laplace's equation, with Neumann data of the field x/r²",
);
const dipoleGradient = ([x, y]: Point): number[] =>
  [y * y - x * x, -2 * x * y].map((part) => part / (x * x + y * y) ** 2);
async function dipoleError(order: number, cells: number, modes: number): Promise<number> {
  const triangles = annulus({ inner: 1, outer: 1.5, cells: [cells, 12 * cells], center: [0.3, 0], shape: "triangle" });
  const to = ([x, y]: Point): Point => [0.3 + ((x - 0.3) * 2) / 1.5, (y * 2) / 1.5];
  const mesh = extrudeBoundary(triangles, "outer", { to, layers: cells, boundary: "outer" });
  const flux = neumann("inner", (point, normal) =>
    dipoleGradient(point).reduce((sum, part, axis) => sum + part * normal[axis], 0),
  );
  const terms = [helmholtz({ wavenumber: 0 }), flux, dtn("outer", { modes, zeroMean: true })];
  return (await solve(lagrangeSpace(mesh, { order }), terms)).gradientNorm({ minus: dipoleGradient });
}
for (const order of [1, 2, 3]) {
  const [coarse, fine] = [await dipoleError(order, 4, 30), await dipoleError(order, 8, 30)];
  atLeast(`order ${order}: rate`, Math.log2(coarse / fine), order - 0.1);
  const enough = Math.ceil((-(order + 1) * Math.log(0.5 / 8)) / Math.log(2));
  atMost(
    `order ${order}: error with the N = ${enough} of (62), over the limit`,
    (await dipoleError(order, 8, enough)) / fine,
    1.01,
  );
}

const hollow = spectralSpace(shell({ inner: 0.5, outer: 0.6, cells: [1, 3] }), { order: 6 });
const places = [
  [0.3, -0.3, 0.35],
  [0, 0, -0.75],
  [4, 0, 3],
];

heading(
  "A sphere of radius 0.5 on 54 hexahedra of order 6, R = 0.6, k = 2π, N = 12: error near and far, against its series",
);
for (const wall of ["soft", "hard"] as const) {
  const terms = [
    helmholtz({ wavenumber: 2 * Math.PI }),
    (wall === "soft" ? soundSoft : soundHard)("inner"),
    dtn("outer", { modes: 12, modifier: "none" }),
  ];
  for (const direction of [
    [0, 0, 1],
    [1, -2, 3],
  ]) {
    const wave = { type: "plane", direction } as const;
    const u = await solve(hollow, terms, { incident: wave });
    const exact = sphereSeries({ wavenumber: 2 * Math.PI, radius: 0.5, wall, incident: wave });
    const errors = places.flatMap((point) => [
      u.at(point).sub(exact.at(point)),
      u.farField(point).sub(exact.farField(point)),
    ]);
    atMost(`${wall}, along (${direction.join(", ")})`, Math.max(...errors.map((error) => error.abs())), 1e-5);
  }
}

heading("The other maps on the sphere, for a field of degree 2: error in the region that was removed");
const radiusOf = (point: Point): number => Math.hypot(...point);
const harmonic = ([x, y, z]: Point): number => (x * y + y * z) / radiusOf([x, y, z]) ** 2;
for (const [label, wavenumber, radial, open, point] of [
  ["interior, k = 4", 4, (r: number) => sphericalBesselJ(2, 4 * r), "inner", [0.1, 0.2, 0.3]],
  ["interior, Laplace", 0, (r: number) => r * r, "inner", [0.1, 0.2, 0.3]],
  ["exterior, Laplace", 0, (r: number) => r ** -3, "outer", [1, 2, 3]],
] as const) {
  const exact = (place: Point): number => radial(radiusOf(place)) * harmonic(place);
  const terms = [
    helmholtz({ wavenumber }),
    dirichlet(open === "inner" ? "outer" : "inner", exact),
    dtn(open, { modes: 4 }),
  ];
  atMost(label, (await solve(hollow, terms)).at(point).sub(exact(point)).abs(), 1e-8);
}
