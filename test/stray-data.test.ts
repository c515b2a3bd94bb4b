// Exact boundaries take the space beyond them to be at rest. Data out there must not be dropped silently.
import { runProblemFile } from "@anechoic/problems";
import { expect, test } from "vitest";

const box = { type: "box", x: [-1, 1], y: [-1, 1], z: [-1, 1] };
const spheres = { type: "spheres", spheres: [{ radius: 0.5 }, { center: [6, 0, 0], radius: 0.5 }] };
const sides = Object.fromEntries(
  ["west", "east", "south", "north", "bottom", "top"].map((side) => [side, "kirchhoff"]),
);
const STRAY = "exp(-6*((x - 3)^2 + y^2 + z^2))";

test.each([
  { kind: "transient", domain: spheres, initial: { u: STRAY } },
  { kind: "transient", domain: box, boundaries: sides, source: `sin(t) * ${STRAY}` },
  { kind: "transient", domain: { type: "disc", radius: 1 }, nonlinearity: "-u^3", initial: { velocity: STRAY } },
  { kind: "kirchhoff", domain: box, initial: { u: STRAY } },
  { kind: "kirchhoff", domain: box, initial: { u: STRAY, support: { radius: 1 } } },
])("data outside %j are refused", async (problem) => {
  const output = { probes: [problem.domain.type === "disc" ? [0, 0] : [0, 0, 0]] };
  const run = runProblemFile(JSON.stringify({ ...problem, endTime: 4, tolerance: 1e-2, output }));
  await expect(run).rejects.toMatchObject({ code: "data-outside" });
});
