// M. J. Grote and J. B. Keller, "On nonreflecting boundary conditions", J. Comput. Phys. 122 (1995) 231-243.
//
// `dtn` is the modified map (3.2) on a circle, a sphere, an ellipse, or a prolate or oblate spheroid. Its `modifier` is
// the local condition B, and `modes: -1` leaves that alone. `mirror` and `axisymmetricSpace` are the paper's two reductions.
// On a circle, `baylissTurkel` is Bₘ as a term of its own, and `groteKeller` is Lₙ, (5.3). Either can be the modifier.
//
// Departures from print:
// - The paper uses second-order differences, and we use elements. Its tables are therefore met in the limit of a fine
//   grid: the error that each condition has of itself, recomputed by separation of variables.
// - B₂ and higher conditions lose their radial derivatives through the equation, as C⁰ elements need. The weights of
//   the kept modes are then zₙ − bₙ, and not the printed Zₙ.
// - The bracket of (4.16) lacks a prime, and has −1/a for +1/2a.
// - B₁ is the default, because B₂ does not absorb every mode, which Theorem 3.1 needs.
import { baylissTurkel, groteKeller } from "@anechoic/ahoc";
import { dtn, type Modifier } from "@anechoic/dtn";
import {
  axisymmetricSpace,
  helmholtz,
  lagrangeSpace,
  type Probe,
  type Solution,
  type Space,
  solve,
  soundHard,
  soundSoft,
} from "@anechoic/fem";
import {
  type Complex,
  complex,
  discSeries,
  gaussRule,
  mathieuModes,
  polar,
  sphereSeries,
  spheroidalModes,
} from "@anechoic/math";
import { annulus, block, mapMesh, meridianShell, type Point, renameParts } from "@anechoic/mesh";
import { atLeast, atMost, heading, within } from "./report.ts";

type Shape = "circle" | "sphere" | "ellipse" | "prolate" | "oblate";

const K = 2 * Math.PI;
const incident = { type: "plane", angle: 0 } as const;

/** The point (s, θ), where s is the radius or else μ. The foci are a distance f = 1 from the centre. */
function placeOf(shape: Shape, s: number, theta: number): Point {
  const [along, across] = {
    circle: [s, s],
    sphere: [s, s],
    ellipse: [Math.cosh(s), Math.sinh(s)],
    prolate: [Math.cosh(s), Math.sinh(s)],
    oblate: [Math.sinh(s), Math.cosh(s)],
  }[shape];
  return [along * Math.cos(theta), across * Math.sin(theta)];
}

/** The field scattered by the soft obstacle s = `inner`, by separation of variables. */
function exactField(shape: Shape, inner: number, k = K): (s: number, theta: number) => Complex {
  if (shape === "circle" || shape === "sphere") {
    const body = { wavenumber: k, radius: inner, wall: "soft" } as const;
    const series =
      shape === "circle"
        ? discSeries(body)
        : sphereSeries({ ...body, incident: { type: "plane", direction: [1, 0, 0] } });
    return (s, theta) => series.at([...placeOf(shape, s, theta), ...(shape === "circle" ? [] : [0])]);
  }
  const modes = shape === "ellipse" ? mathieuModes("ce", 30, k ** 2 / 4) : spheroidalModes(shape, 0, 30, k);
  const { points, weights } = gaussRule(80, [0, Math.PI]);
  const amplitudes = modes.map(({ angular }) =>
    points.reduce((sum, theta, at) => {
      const weight = weights[at] * (shape === "ellipse" ? 2 : Math.sin(theta)) * angular(theta).value;
      return sum.sub(polar(weight, k * placeOf(shape, inner, theta)[0]));
    }, complex(0)),
  );
  const levels = new Map<number, Complex[]>();
  return (s, theta) => {
    const level = levels.get(s) ?? modes.map(({ radial }, n) => amplitudes[n].mul(radial.quotient(s, inner)));
    levels.set(s, level);
    return modes.reduce((sum, { angular }, n) => sum.add(level[n].mul(angular(theta).value)), complex(0));
  };
}

/** A soft obstacle s = `inner` inside the boundary s = `outer`, on the half 0 ≤ θ ≤ π. */
class Experiment {
  readonly exact: ReturnType<typeof exactField>;
  readonly #space: Space;
  readonly #wavenumber: number;
  readonly #samples: { probe: Probe; value: Complex }[] = [];

  /** Errors count out to s = `watched`. */
  constructor(shape: Shape, inner: number, outer: number, { watched = outer, wavenumber = K } = {}) {
    const mesh = renameParts(
      block({
        map: (u, v) => placeOf(shape, inner + u * (outer - inner), Math.PI * v),
        cells: [outer - inner > 0.2 ? 2 : 1, 8],
      }),
      { west: "inner", east: "outer", south: "axis", north: "axis" },
    );
    this.#space = (shape === "circle" || shape === "ellipse" ? lagrangeSpace : axisymmetricSpace)(mesh, { order: 11 });
    this.#wavenumber = wavenumber;
    this.exact = exactField(shape, inner, wavenumber);
    for (let level = 0; level <= 10; level++) {
      for (let ray = 0; ray <= 60; ray++) {
        const [s, theta] = [inner + ((watched - inner) * level) / 10, (Math.PI * ray) / 60];
        this.#samples.push({ probe: this.#space.probe(placeOf(shape, s, theta)), value: this.exact(s, theta) });
      }
    }
  }

  solve(modes: number, modifier: Modifier): Promise<Solution> {
    const isPlane = this.#space.physicalDimension === 2;
    const open = dtn("outer", { modes, modifier, mirror: isPlane ? "hard" : undefined });
    const terms = [helmholtz({ wavenumber: this.#wavenumber }), soundSoft("inner"), open];
    return solve(this.#space, isPlane ? [...terms, soundHard("axis")] : terms, { incident });
  }

  /** (4.1): the greatest error of the scattered field. */
  async error(modes: number, modifier: Modifier): Promise<number> {
    const { re, im } = (await this.solve(modes, modifier)).values;
    const read = ({ unknowns, value }: Probe, part: Float64Array): number =>
      value.reduce((sum, weight, node) => sum + weight * part[unknowns[node]], 0);
    return Math.max(
      ...this.#samples.map(({ probe, value }) => value.sub(complex(read(probe, re), read(probe, im))).abs()),
    );
  }
}

heading("Tables I and II. Error in percent within 0.1 of the obstacle μ₀, with the boundary at μ = a");
for (const [shape, inner, outer, first, second, published] of [
  ["ellipse", 0.1, 0.2, [18, 17.7], [25, 25.3], 0.011],
  ["ellipse", 0.1, 0.5, [7.0, 6.94], [2.6, 2.6], 0.032],
  ["ellipse", 0.5, 0.6, [11, 10.6], [5.2, 5.28], 0.024],
  ["ellipse", 0.5, 1.0, [2.7, 2.76], [0.26, 0.293], 0.063],
  ["prolate", 0.1, 0.2, [38, 37.7], [44, 44.2], 0.035],
  ["prolate", 0.1, 0.5, [13, 12.5], [7.4, 7.38], 0.033],
  ["prolate", 0.5, 0.6, [18, 18.2], [8.5, 8.8], 0.022],
  ["prolate", 0.5, 1.0, [5.5, 5.6], [0.7, 0.702], 0.064],
] as const) {
  const experiment = new Experiment(shape, inner, outer, { watched: inner + 0.1 });
  const label = `${shape} ${inner}, ${outer}`;
  within(`${label}: B₁, published ${first[0]}`, 100 * (await experiment.error(-1, "first-order")), first[1], 0.02);
  within(`${label}: B₂, published ${second[0]}`, 100 * (await experiment.error(-1, "second-order")), second[1], 0.02);
  atMost(`${label}: DtN with N = 15`, 100 * (await experiment.error(15, "none")), published);
}

heading("Table III. A sphere of radius 0.5, a = 1: error in percent, on linear elements with the paper's grids");
const sphere = exactField("sphere", 0.5);
for (const [radial, published] of [
  [10, [19, 2.7, 1.7]],
  [20, [18, 1.6, 0.43]],
  [40, [17, 1.4, 0.11]],
] as const) {
  const space = axisymmetricSpace(meridianShell({ inner: 0.5, outer: 1, cells: [radial, 6 * radial] }), { order: 1 });
  const exact = Array.from({ length: space.size }, (_, node) => {
    const [x, y] = space.points.subarray(2 * node, 2 * node + 2);
    return sphere(Math.hypot(x, y), Math.atan2(y, x));
  });
  for (const [index, [label, modes, modifier]] of (
    [
      ["B₁", -1, "first-order"],
      ["B₂", -1, "second-order"],
      ["DtN with N = 15", 15, "none"],
    ] as const
  ).entries()) {
    const terms = [helmholtz({ wavenumber: K }), soundSoft("inner"), dtn("outer", { modes, modifier })];
    const { re, im } = (await solve(space, terms, { incident })).values;
    const error = exact.reduce((most, value, node) => Math.max(most, value.sub(complex(re[node], im[node])).abs()), 0);
    within(`${radial} × ${6 * radial}: ${label}`, 100 * error, published[index], 0.15);
  }
}

heading("Figures 2 to 5, and the limits of Table III. Error against N, for the plain map and with B₁ and B₂");
for (const [shape, inner, outer, limits] of [
  ["circle", 0.5, 1, [1.29, 0.107, 6.96e-3, 0.23, 1.0e-2, 2.28e-3, 1.22e-6, 1.21e-6, 7.5e-7]],
  ["sphere", 0.5, 1, [1.27, 0.183, 1.47e-2, 9.95e-2, 1.19e-2, 3.37e-3, 1.82e-6, 1.55e-6, 1.01e-6]],
  ["ellipse", 0.1, 0.5, [3.51, 0.208, 8.7e-2, 0.33, 9.41e-2, 6.33e-2, 4.83e-5, 4.69e-5, 5.15e-5]],
  ["prolate", 0.1, 0.5, [4.29, 0.226, 0.172, 0.357, 0.135, 0.135, 1.28e-4, 1.13e-4, 1.5e-4]],
] as const) {
  const experiment = new Experiment(shape, inner, outer);
  for (const [index, limit] of limits.entries()) {
    const [modes, modifier] = [
      [-1, 4, 8][Math.floor(index / 3)],
      (["none", "first-order", "second-order"] as const)[index % 3],
    ];
    within(`${shape}, N = ${modes}, modifier ${modifier}`, await experiment.error(modes, modifier), limit, 0.02);
  }
  if (shape === "circle" || shape === "sphere") continue;
  const known = shape === "ellipse" ? complex(-0.6437818675, -0.620437113) : complex(-0.4981958386, -0.3260283953);
  const field = await experiment.solve(20, "first-order");
  atMost(
    `${shape}, N = 20: error of U(a, 0)`,
    field
      .at(placeOf(shape, outer, 0))
      .sub(known)
      .abs(),
    1e-9,
  );
}

heading("10⁻⁶ above the spurious resonance of the plain map on the circle with N = 2, at k = 4.486913434223086");
const resonant = new Experiment("circle", 0.5, 1, { wavenumber: 4.486913434223086 + 1e-6 });
for (const [modifier, limit] of [
  ["none", 3.0e5],
  ["sommerfeld", 5.24e-2],
  ["first-order", 4.4e-2],
  ["second-order", 5.7e-3],
] as const) {
  within(`modifier ${modifier}`, await resonant.error(2, modifier), limit, 0.02);
}

heading("Figure 6. The local conditions on the circle, from low frequencies to high");
for (const [wavenumber, ...limits] of [
  [0.01, 0.143, 9.3e-2, 3.95e-7],
  [1, 5.27e-2, 8.92e-3, 2.0e-3],
  [10, 0.136, 8.0e-3, 8.45e-3],
]) {
  const experiment = new Experiment("circle", 0.5, 1, { wavenumber });
  const conditions = {
    "B₁": baylissTurkel("outer", { order: 1 }),
    "B₂": baylissTurkel("outer"),
    "L₀": groteKeller("outer"),
  };
  for (const [index, [label, term]] of Object.entries(conditions).entries()) {
    within(`k = ${wavenumber}, ${label}`, await experiment.error(-1, term), limits[index], 0.02);
  }
  atMost(
    `k = ${wavenumber}, L₁, which the paper does not run`,
    await experiment.error(-1, groteKeller("outer", { order: 1 })),
    limits[2] / 10,
  );
}

heading("The 10:1 ellipse at 30°, a = 0.5, N = 20, order 8 on 2 × 24: error against a boundary integral");
const ring = mapMesh(annulus({ inner: 0.1, outer: 0.5, cells: [2, 24] }), ([x, y]) =>
  placeOf("ellipse", Math.hypot(x, y), Math.atan2(y, x)),
);
const integral = [
  complex(-0.827363946819, -0.04291123115),
  complex(0.097559340461, -0.698996434694),
  complex(0.192074345112, -0.4612383379),
];
for (const modifier of ["none", "second-order"] as const) {
  const terms = [helmholtz({ wavenumber: K }), soundSoft("inner"), dtn("outer", { modes: 20, modifier })];
  const field = await solve(lagrangeSpace(ring, { order: 8 }), terms, {
    incident: { type: "plane", angle: Math.PI / 6 },
  });
  const errors = integral.map((value, at) =>
    field
      .at(placeOf("ellipse", 0.5, (at * Math.PI) / 2))
      .sub(value)
      .abs(),
  );
  atMost(`modifier ${modifier}`, Math.max(...errors), 1e-8);
}

heading("What the paper states but does not run: the oblate spheroid, and Bₘ above m = 2");
atMost(
  "oblate 0.1, 0.5: error of the DtN map with N = 20",
  await new Experiment("oblate", 0.1, 0.5).error(20, "first-order"),
  1e-8,
);
for (const shape of ["circle", "sphere", "ellipse", "prolate", "oblate"] as const) {
  const experiment = new Experiment(shape, 0.5, 1);
  const errors: number[] = [];
  for (let order = 1; order <= 4; order++) errors.push(await experiment.error(-1, { order }));
  const gains = errors.slice(1).map((error, index) => errors[index] / error);
  atLeast(`${shape} 0.5, 1: least gain from Bₘ to Bₘ₊₁, m < 4`, Math.min(...gains), 1);
}
