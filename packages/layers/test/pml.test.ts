import {
  assemble,
  dirichlet,
  evolve,
  helmholtz,
  lagrangeSpace,
  penetrable,
  pointSource,
  solve,
  soundSoft,
  spectralSpace,
  waveEquation,
  wavePointSource,
} from "@anechoic/fem";
import { discSeries, polar, sphereSeries } from "@anechoic/math";
import {
  annulus,
  circle,
  disc,
  ellipse,
  nameRegion,
  polygon,
  rectangle,
  ring,
  rotate,
  shell,
  triangulate,
} from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { pulseAt } from "../../../test/reference/gaussian-pulse.ts";
import { addLayer, pml } from "../src/index.ts";

const incident = { type: "plane", angle: 0.4 };
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const square = (half) =>
  polygon([
    [-half, -half],
    [half, -half],
    [half, half],
    [-half, half],
  ]);
const SIDES = ["west", "east", "south", "north"];

async function discError(mesh, order, wavenumber, tolerance) {
  const terms = [helmholtz({ wavenumber }), soundSoft("inner"), pml("layer", { tolerance })];
  const u = await solve(spectralSpace(mesh, { order }), terms, { incident });
  const exact = discSeries({ wavenumber, radius: 1, wall: "soft", incident });
  expect(u.warnings).toEqual([]);
  // In the mesh, in the layer, and beyond it.
  const points = [
    [0, 1.1],
    [-1.7, 0.3],
    [30, 5],
  ];
  return Math.max(
    ...points.map((point) => u.at(point).sub(exact.at(point)).abs()),
    u.farField(1).div(exact.farField(1)).sub(1).abs(),
  );
}

describe("in frequency", () => {
  test.each([
    [0.01, 1e-5],
    [5, 1e-3],
    [5, 1e-7],
  ])("a radial layer at k = %d meets %d", async (wavenumber, tolerance) => {
    const mesh = addLayer(annulus({ inner: 1, outer: 1.5, cells: [1, 12] }), "outer", {
      order: 9,
      wavenumber,
      tolerance,
    });
    expect(await discError(mesh, 9, wavenumber, tolerance)).toBeLessThan(tolerance);
  });

  test("a Cartesian layer fills its corners, on a box that is turned", async () => {
    const holes = [{ name: "inner", curve: circle({ radius: 1 }) }];
    const turned = rotate(triangulate({ outer: { name: "outer", curve: square(1.5) }, holes, size: 0.8 }), 0.3);
    expect(
      await discError(addLayer(turned, "outer", { order: 6, wavenumber: 3, tolerance: 1e-4 }), 6, 3, 1e-4),
    ).toBeLessThan(1e-4);
  });

  test("a region of triangles in one's own mesh can be the layer", async () => {
    const mesh = triangulate({
      outer: { name: "outer", curve: circle({ radius: 3 }) },
      interfaces: [{ name: "near", curve: circle({ radius: 1.5 }) }],
      holes: [{ name: "inner", curve: circle({ radius: 1 }) }],
      size: 0.7,
    });
    const named = nameRegion(mesh, "layer", (middle) => Math.hypot(...middle) > 1.5);
    expect(await discError(named, 6, 3, 1e-3)).toBeLessThan(1e-3);
  });

  test("a sphere", async () => {
    const goal = { order: 4, wavenumber: 1.5, tolerance: 1e-3 };
    const mesh = addLayer(shell({ inner: 1, outer: 1.4, cells: [1, 1] }), "outer", goal);
    const wave = { type: "plane", direction: [1, 2, 2] };
    const u = await solve(spectralSpace(mesh, goal), [helmholtz(goal), soundSoft("inner"), pml("layer", goal)], {
      incident: wave,
    });
    const exact = sphereSeries({ wavenumber: 1.5, radius: 1, wall: "soft", incident: wave });
    expect(
      u
        .farField([0, 1, 0])
        .sub(exact.farField([0, 1, 0]))
        .abs(),
    ).toBeLessThan(5e-3);
  });

  test("a guide's soft walls run on through it, and a given strength reflects what it should", async () => {
    const along = Math.sqrt(25 - Math.PI ** 2);
    const mesh = addLayer(rectangle({ x: [0, 1], y: [0, 1], cells: [1, 1] }), "east", { cells: 3, thickness: 1.5 });
    const terms = [
      helmholtz({ wavenumber: 5 }),
      soundSoft("south"),
      soundSoft("north"),
      dirichlet("west", ([, y]) => Math.sin(Math.PI * y)),
    ];
    const errorOf = async (options) => {
      const u = await solve(spectralSpace(mesh, { order: 10 }), [...terms, pml("layer", options)]);
      return u
        .at([Math.PI / 2 / along, 0.5])
        .sub(polar(1, Math.PI / 2))
        .abs();
    };
    expect(await errorOf({ tolerance: 1e-7 })).toBeLessThan(2e-7);
    expect((await errorOf({ strength: 4, power: 2 })) / (2 * Math.exp((-8 * along) / 5))).toBeCloseTo(1, 1);
  });
});

describe("in time", () => {
  const pulse = { center: [0, 0.1], width: 0.4, speed: 1.3, reach: 2 };
  const initial = { u: ([x, y]) => Math.exp(-(x * x + (y - 0.1) ** 2) / 0.16) };

  test.each([
    ["a disc", disc({ radius: 1.7, size: 0.9 }), "outer", 0],
    ["a box, with dispersion", rectangle({ x: [-1.7, 1.7], y: [-1.7, 1.7], cells: [4, 4] }), SIDES, 1.5],
  ])("a pulse leaves %s", async (_, base, sides, dispersion) => {
    const goal = { order: 7, endTime: 5, speed: 1.3, dispersion, tolerance: 1e-3 };
    const [times, probe] = [
      [1.5, 2, 2.5, 3, 4, 5],
      [1.4, 0.5],
    ];
    const space = spectralSpace(addLayer(base, sides, goal), goal);
    const run = await evolve(space, [waveEquation({ speed: 1.3, dispersion }), pml("layer", goal)], {
      endTime: 5,
      times,
      probes: [probe],
      initial,
    });
    expect(run.warnings).toEqual([]);
    times.forEach((time, at) => {
      expect(Math.abs(run.probes[at][0] - pulseAt({ ...pulse, dispersion }, time)(probe))).toBeLessThan(goal.tolerance);
    });
  });
});

describe("doubts", () => {
  const base = rectangle({ x: [0, 2], y: [0, 1], cells: [4, 2] });
  const thick = spectralSpace(addLayer(base, "east", { cells: 4 }), { order: 4 });
  const loose = pml("layer", { tolerance: 1e-2 });
  const inFrequency = (space, ...terms) => codesOf(assemble(space, [helmholtz({ wavenumber: 2 }), ...terms]));
  const inTime = async (terms, options) =>
    codesOf(await evolve(thick, [...terms, loose], { endTime: 0.2, ...options }));

  test("a thin layer, and a source, data or a material inside one, are warned of", async () => {
    const thin = spectralSpace(addLayer(base, "east", { cells: 1 }), { order: 4 });
    expect(inFrequency(thin, pml("layer"))).toEqual(["layer-too-thin"]);
    expect(inFrequency(thick, loose, pointSource([1.9, 0.4]))).toEqual([]);
    expect(inFrequency(thick, loose, pointSource([2.7, 0.4]))).toEqual(["source-in-layer"]);
    expect(inFrequency(thick, loose, penetrable("layer", { index: 2 }))).toEqual(["medium-at-boundary"]);
    expect(await inTime([waveEquation(), wavePointSource([2.7, 0.4], Math.sin)])).toEqual(["source-in-layer"]);
    expect(await inTime([waveEquation()], { initial: { u: ([x]) => Math.exp(-50 * (x - 3) ** 2) } })).toEqual([
      "data-at-boundary",
    ]);
  });

  test("a flow, or a medium that changes through the layer, is refused", async () => {
    await expect(inTime([waveEquation({ flow: [0.2, 0] })])).rejects.toThrow(/unstable in a flow/);
    await expect(inTime([waveEquation({ speed: ([x]) => 1 + x })])).rejects.toThrow(/changes through the layer/);
    expect(await inTime([waveEquation({ speed: ([, y]) => 1 + y })])).toEqual([]);
  });

  test.each([
    [() => addLayer(annulus({ inner: 1, outer: 2, cells: [1, 8] }), "inner", { cells: 1 }), /is a hole/],
    [
      () =>
        addLayer(ring({ inner: circle({ radius: 0.3 }), outer: { center: [0, 0], radius: 2 }, size: 1 }), "outer", {}),
      /wavenumber or an end time/,
    ],
    [
      () =>
        addLayer(triangulate({ outer: { name: "outer", curve: ellipse({ semiAxes: [2, 1] }) }, size: 1 }), "outer", {
          cells: 1,
        }),
      /is curved/,
    ],
    [
      () =>
        addLayer(
          triangulate({
            outer: {
              name: "outer",
              curve: polygon([
                [0, 0],
                [2, 0],
                [1, 1.5],
              ]),
            },
            size: 1,
          }),
          "outer",
          { cells: 1 },
        ),
      /right angle/,
    ],
    [() => addLayer(base, "east", { wavenumber: 1 }), /order of the elements/],
    [() => addLayer(thick.mesh, "west", { cells: 1 }), /already/],
    [() => pml("layer", { tolerance: 2 }), /between 0 and 1/],
    [() => inFrequency(thick, pml("leyer")), /layer/],
    [() => inFrequency(lagrangeSpace(base, { order: 1 }), pml("fluid")), /borders on no other/],
  ])("bad input %# is refused", (attempt, message) => {
    expect(attempt).toThrow(message);
  });
});
