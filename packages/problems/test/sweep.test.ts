import { complex, discSeries, sphereSeries } from "@anechoic/math";
import { circle, shell } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { sweepJobs } from "../src/file/run.ts";
import { runProblemFile, sweepScattering } from "../src/index.ts";

const range = (count, step) => Array.from({ length: count }, (_, index) => index * step);
const gap = (a, b) => complex(a).sub(b).abs();
const center = [3, -1];
const obstacles = [{ shape: circle({ center, radius: 1 }), condition: { type: "penetrable", index: 1.3 } }];

test.each([3, 20, 200])("%i angles, few or interpolated, meet the tolerance in every output", async (count) => {
  const output = {
    probes: [
      [3.2, -1],
      [0, 0],
    ],
    farField: [1],
  };
  const sweep = { angles: range(count, 0.037), wavenumbers: [2] };
  const result = await sweepScattering({ obstacles, output, sweep, tolerance: 1e-5 });
  for (const [at, angle] of sweep.angles.entries()) {
    const exact = discSeries({
      wavenumber: 2,
      radius: 1,
      center,
      wall: obstacles[0].condition,
      incident: { type: "plane", angle },
    });
    const back = exact.farField(angle + Math.PI);
    const errors = [
      ...output.probes.map((probe, index) => gap(result.probes[0][at][index], exact.at(probe))),
      gap(result.farField[0][at][0], exact.farField(1)),
      gap(result.backscatter[0][at], back),
    ];
    expect(Math.max(...errors)).toBeLessThan(1e-5);
    expect(result.radarCrossSection[0][at]).toBeCloseTo(2 * Math.PI * back.abs() ** 2, 4);
  }
});

test("in space, a mesh and a sphere both give the cross-section of the series", async () => {
  const exact = sphereSeries({
    wavenumber: 1,
    radius: 1,
    wall: "soft",
    incident: { type: "plane", direction: [1, 0, 0] },
  });
  const mesh = shell({ inner: 1, outer: 1.4, cells: [1, 1] });
  for (const geometry of [
    { mesh, boundaries: { inner: "soft" } },
    { obstacles: [{ shape: { type: "sphere", radius: 1 } }] },
  ]) {
    const { radarCrossSection } = await sweepScattering({
      ...geometry,
      wavenumber: 1,
      tolerance: 1e-2,
      sweep: { angles: [0.3, 2] },
    });
    const section = 4 * Math.PI * exact.farField([-1, 0, 0]).abs() ** 2;
    expect(radarCrossSection).toEqual([[expect.closeTo(section, 1), expect.closeTo(section, 1)]]);
  }
});

const file = `kind: scattering
obstacles: [{ shape: { type: circle, radius: 1 } }]
tolerance: 1e-3
sweep: { wavenumbers: { from: 1, to: 2, count: 3 }, angles: [0, 10, 20, 30] }`;

test("shards and workers give the rows of the whole sweep", async () => {
  const { result } = await runProblemFile(file);
  const part = async (index, count) => (await runProblemFile(file, { shard: { index, count } })).result;
  expect([result.wavenumbers, result.angles]).toEqual([
    [1, 1.5, 2],
    [0, 10, 20, 30],
  ]);
  expect(await part(1, 2)).toMatchObject({
    wavenumbers: [1, 2],
    backscatter: [result.backscatter[0], result.backscatter[2]],
  });
  expect(await part(4, 4)).toMatchObject({ wavenumbers: [1, 1.5, 2], angles: [30] });
  expect([...(await (await sweepJobs(file))(1)).values]).toEqual(result.backscatter[1].flat());
  await expect(part(1, 5)).rejects.toMatchObject({ code: "bad-shard" });
});

test("a sweep that is stopped resumes to the same bits, and refuses another's checkpoint", async () => {
  const stop = new AbortController();
  const saved = [];
  const options = {
    signal: stop.signal,
    onProgress: () => stop.abort(),
    checkpoints: { save: (bytes) => void saved.push(bytes) },
  };
  await expect(runProblemFile(file, options)).rejects.toThrow(/abort/);
  const fractions = [];
  const checkpoints = { resume: saved[0] };
  const resumed = await runProblemFile(file, { checkpoints, onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(fractions).toEqual([2 / 3, 1]);
  expect(resumed.result).toEqual((await runProblemFile(file)).result);
  for (const other of [file.replace("radius: 1", "radius: 1.001"), file.replace("30]", "31]")]) {
    await expect(runProblemFile(other, { checkpoints })).rejects.toMatchObject({ code: "foreign-checkpoint" });
  }
});

test.each([
  ["share their factors", "{ type: ellipse, semiAxes: [1, 0.8] }", 70],
  ["are solved apart", "{ type: sphere, radius: 1 }", 3],
])("angles that %s are saved as they are done, and resume to the same bits", async (_, shape, count) => {
  const sweep = `sweep: { angles: { from: 0, to: 90, count: ${count} } }`;
  const angles = `kind: scattering\nwavenumber: 8\ntolerance: 1e-3\nobstacles: [{ shape: ${shape} }]\n${sweep}`;
  const [saved, savedAgain] = [[], []];
  const saving = (list) => ({ seconds: 0, save: (bytes) => void list.push(bytes) });
  const whole = await runProblemFile(angles, { checkpoints: saving(saved) });
  const resumed = await runProblemFile(angles, { checkpoints: { ...saving(savedAgain), resume: saved[1] } });
  expect(resumed.result).toEqual(whole.result);
  // Its first checkpoint already holds the second part.
  expect(savedAgain[0]).toEqual(saved[1]);
  expect(saved[0].length).toBeLessThan(saved[1].length);
});

test.each([
  ["scattering", "obstacles: [{ shape: { type: circle, radius: 1 }, condition: { type: impedance, value: 1 + x/9 } }]"],
  ["scattering", "obstacles: [{ shape: { type: curve, x: cos(t), y: sin(t) + sin(2*t)/9 } }]"],
  [
    "waveguide",
    "domain: { type: guide, x: [0, 1], south: 0, north: 1 + sin(pi*x)^2/9 }\nboundaries: { west: port, east: port, south: hard, north: hard }",
  ],
])("a checkpoint is refused once a formula has changed (%#)", async (kind, keys) => {
  const text = `kind: ${kind}\nsweep: { wavenumbers: [1] }\ntolerance: 0.1\n${keys}`;
  const saved = [];
  await runProblemFile(text, { checkpoints: { seconds: 0, save: (bytes) => void saved.push(bytes) } });
  const resumed = runProblemFile(text.replace("/9", "/8"), { checkpoints: { resume: saved[0] } });
  await expect(resumed).rejects.toMatchObject({ code: "foreign-checkpoint" });
});

test("a sweep writes its table and its charts", async () => {
  const files = new Map();
  await runProblemFile(`${file}\noutput: { farField: [0] }`, {
    save: async (name, contents) => void files.set(name, contents),
  });
  expect([...files.keys()]).toEqual([
    "sweep.csv",
    "radar-cross-section.svg",
    "radar-cross-section-polar.svg",
    "outputs.svg",
  ]);
  const lines = files.get("sweep.csv").trim().split("\n");
  expect([lines.length, lines[0]]).toEqual([
    13,
    "wavenumber,degrees,radar_cross_section,backscatter_re,backscatter_im,F1_re,F1_im",
  ]);
});

test.each([
  [`${file}\nwavenumber: 3`, /:4.*either one wavenumber or a sweep/],
  [`${file}\nincident: { type: plane, angle: 5 }`, /:5.*sweep sets the incident/],
  [file.replace("count", "cuont"), /:4.*count/],
  [file.replace("from: 1", "from: 0"), /:4.*positive/],
  [file.replace("[0, 10, 20, 30]", "[]"), /number of angles/],
])("a bad sweep is refused: %#", async (source, message) => {
  await expect(runProblemFile(source)).rejects.toThrow(message);
});
