// J. B. Keller and D. Givoli, "Exact non-reflecting boundary conditions", J. Comput. Phys. 82 (1989) 172-192.
import { dtn } from "@anechoic/dtn";
import {
  dirichlet,
  helmholtz,
  interpolate,
  lagrangeSpace,
  neumann,
  pointSource,
  solve,
  soundSoft,
} from "@anechoic/fem";
import { besselJ, complex, discSeries } from "@anechoic/math";
import { annulus, disc, type Point } from "@anechoic/mesh";
import { atMost, heading, near } from "./report.ts";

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
