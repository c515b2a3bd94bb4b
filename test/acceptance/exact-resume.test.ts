// The exact boundaries in time keep ladders, histories and outer fields. A checkpoint must hold them all.
import { runProblemFile } from "@anechoic/problems";
import { expect, test } from "vitest";

const sides = ["west", "east", "south", "north", "bottom", "top"];

const problems = {
  guide: {
    domain: { type: "rectangle", x: [-1.5, 1.5], y: [0, 1] },
    medium: { dispersion: "1 + y" },
    initial: { u: "exp(-5*x^2)" },
    boundaries: { west: "dtn", east: { type: "dtn", cycles: 2 }, south: "hard", north: "hard" },
    output: { probes: [[1.5, 0.3]] },
  },
  "nonlinear exterior": {
    domain: { type: "disc", radius: 1.2 },
    nonlinearity: "-u^3",
    initial: { u: "exp(-5*(x^2 + y^2))" },
    output: { probes: [[1.4, 0]] },
  },
  spheres: {
    domain: {
      type: "spheres",
      spheres: [
        { radius: 1, inner: 0.6 },
        { center: [2, 2, 0], radius: 1, inner: 0.6 },
      ],
    },
    boundaries: { inner: { type: "dirichlet", value: "sin(t)^4" } },
    output: { probes: [[1, 1, 0]] },
  },
  Kirchhoff: {
    domain: { type: "box", x: [-1, 1], y: [-1, 1], z: [-1, 1] },
    initial: { u: "exp(-5*(x^2 + y^2 + z^2))" },
    boundaries: Object.fromEntries(sides.map((side) => [side, "kirchhoff"])),
    output: { probes: [[2, 0, 0]] },
  },
};

test.each(Object.entries(problems))(
  "%s: a file resumes to the last bit",
  async (_, problem) => {
    const discretization = { order: 2, size: 1, timeStep: 0.04 };
    const file = JSON.stringify({ kind: "transient", endTime: 2.4, tolerance: 0.5, discretization, ...problem });
    const saved: Uint8Array[] = [];
    const whole = await runProblemFile(file, { checkpoints: { seconds: 0, save: (bytes) => void saved.push(bytes) } });
    // The first run, whose outputs are the result, has 60 steps.
    expect(await runProblemFile(file, { checkpoints: { resume: saved[40] } })).toEqual(whole);
  },
  120_000,
);
