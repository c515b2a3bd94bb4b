// Runs scattering problems as a user does, and measures their true errors against exact series and boundary integrals.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { discSeries } from "@anechoic/math";
import { onTestFinished } from "vitest";
import { boundaryIntegral } from "../reference/boundary-integral.ts";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** A folder that lasts as long as the running test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "anechoic test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The built command. */
export function anechoic(...words) {
  return spawnSync(process.execPath, [inProject("packages/cli/bin/anechoic.js"), ...words], { encoding: "utf8" });
}

/** `anechoic run` on the text of a problem file, or on its values. */
export function runFile(problem, ...flags) {
  const file = join(scratchFolder(), "problem.yaml");
  writeFileSync(file, typeof problem === "string" ? problem : JSON.stringify(problem));
  return anechoic("run", file, ...flags);
}

export const radians = (degrees) => (degrees * Math.PI) / 180;

/**
 * The values of a problem file, and a function that gives the greatest error of a result of it. Each obstacle is a
 * pair of a standard shape and a wall.
 */
export function scatteringCase({
  wavenumber,
  obstacles,
  incident = { type: "plane", angle: 30 },
  probes = [],
  farField = [],
}) {
  const wave = incident.type === "plane" ? { type: "plane", angle: radians(incident.angle) } : incident;
  const [[{ file }, wall]] = obstacles;
  const exact =
    obstacles.length === 1 && file.type === "circle"
      ? discSeries({ wavenumber, radius: file.radius, center: file.center, wall, incident: wave })
      : boundaryIntegral({ wavenumber, obstacles: obstacles.map(([shape, wall]) => ({ shape, wall })) }).scatter(wave);
  const values = [
    ...probes.map((probe) => exact.at(probe)),
    ...farField.map((angle) => exact.farField(radians(angle))),
  ];
  return {
    file: {
      kind: "scattering",
      wavenumber,
      incident,
      obstacles: obstacles.map(([shape, condition]) => ({ shape: shape.file, condition })),
      output: { probes, farField },
    },
    errorOf: (result) =>
      Math.max(...[...result.probes, ...result.farField].map(([re, im], at) => values[at].sub({ re, im }).abs())),
  };
}
