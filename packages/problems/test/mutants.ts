import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { AnechoicError, InputError, type Progress } from "@anechoic/core";
import { ProblemDocument } from "../src/file/document.ts";
import { runProblemFile } from "../src/index.ts";

const FOLDER = new URL("../../../examples/problems/", import.meta.url);

/** Problems that state the keys which no sample does. */
const FULL = {
  "a fluid under two surfaces": `
kind: kirchhoff
domain: { type: box, x: [-1, 1], y: [-1, 1], z: [-1, 1] }
obstacles: [{ shape: { type: sphere, center: [0.5, 0, 0], radius: 0.4 }, condition: { type: neumann, value: "t^3" } }]
medium: { speed: 2 }
initial: { u: "exp(-20*(x^2 + y^2 + z^2))", velocity: 0, support: { center: [0, 0, 0], radius: 1 } }
boundaries: { outer: { type: two-surface, form: stable, dissipation: 0.02, cells: 2 } }
endTime: 1
discretization: { size: 0.2 }
output: { probes: [[2, 0, 0]], times: [1] }`,
  "a solid under two surfaces": `
kind: kirchhoff
domain: { type: box, x: [-1, 1], y: [-1, 1], z: [-1, 1] }
obstacles: [{ shape: { type: box, x: [-0.6, 0.6], y: [-0.6, 0.6], z: [-0.6, 0.6] }, condition: soft }]
medium: { pressureSpeed: 2, shearSpeed: 1, density: 3 }
source: ["t * max(0, 1 - x^2 - y^2 - z^2)^2", 0, 0]
endTime: 1
discretization: { size: 0.5 }
output: { probes: [[2, 0, 0]] }`,
  "spheres as obstacles in time": `
kind: transient
obstacles:
  - { shape: { type: sphere, center: [0, 0, 0], radius: 1 }, condition: hard }
  - { shape: { type: sphere, center: [4, 0, 0], radius: 1 }, condition: hard }
boundaries: { outer: { type: dtn, modes: 2 } }
incident: { type: plane, direction: [0, 1, 0], signal: "exp(-(t - 6)^2)" }
endTime: 2
discretization: { order: 2, size: 1, scheme: { type: runge-kutta, order: 4 } }
output: { probes: [[2, 0, 0]], frames: 2 }`,
  "coupled spheres": `
kind: scattering
wavenumber: 1
incident: { type: point, position: [0, 4, 0] }
obstacles:
  - { shape: { type: sphere, center: [0, 0, 0], radius: 1 }, condition: { type: penetrable, index: 2, density: 2 } }
  - { shape: { type: sphere, center: [4, 0, 0], radius: 1 }, condition: { type: impedance, value: [1, 1] } }
boundaries: { outer: { type: multiple-dtn, modes: 3 } }
tolerance: 0.1
output: { probes: [[2, 0, 0]], farField: [[0, 0, 1]] }`,
  "a filled duct": `
kind: waveguide
wavenumber: 2
mesh: ../../meshes/duct-hex1-v41.msh
medium: { index: 1.2, density: 2 }
boundaries: { inlet: port, outlet: port, wall: hard }
incident: { port: inlet, mode: 0 }
discretization: { order: 2 }
tolerance: 0.1
output: { probes: [[0.1, 0.1, 0.1]] }`,
  "a dispersive nonlinear exterior": `
kind: transient
domain: { type: disc, center: [0, 0], radius: 2 }
medium: { speed: 1, dispersion: 1 }
nonlinearity: "-sin(u)"
initial: { velocity: "exp(-3*(x^2 + y^2))" }
boundaries: { outer: { type: dtn, modes: 2 } }
endTime: 1
discretization: { order: 2, size: 1, timeStep: 0.1, scheme: { type: newmark, beta: 0.25, gamma: 0.5 } }
output: { probes: [[3, 0]], times: [1] }`,
};

/** The text of each sound problem, by its name. */
export const samples: readonly (readonly [string, string])[] = [
  ...readdirSync(FOLDER)
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => [name, readFileSync(new URL(name, FOLDER), "utf8")] as const),
  ...Object.entries(FULL),
];

const NUMBERS = [0, -1, 1e-9, 1e9, 1e-300, 1e300];
const FORMULAS = ["0/x", "1/0", "sqrt(-1 - x^2)", "1e300*x", "1/t"];

/** Values that could stand for one in a file. Most are of its type, so that they pass the schema. */
function standIns(value: unknown): unknown[] {
  if (Array.isArray(value)) return [[], value.slice(1), [...value, value[0]], value.toReversed(), ...within(value)];
  if (typeof value === "object" && value !== null) return [{}, ...within(value)];
  if (typeof value === "number") return NUMBERS;
  return /[*^(/]/.test(String(value)) ? [0, 1, ...FORMULAS] : ["open", "soft", "dtn", "pml"];
}

function within(parent: object): unknown[] {
  return Object.entries(parent).flatMap(([key, value]) => {
    if (Array.isArray(parent)) return standIns(value).map((other) => parent.with(Number(key), other));
    return [undefined, ...standIns(value)].map((other) => ({ ...parent, [key]: other }));
  });
}

/** Every file that differs from a sound one in one value, or lacks one key. */
export async function mutantsOf(file: string): Promise<string[]> {
  const contents = await new ProblemDocument(file, "sample").read();
  return within(contents as object).map((mutant) => JSON.stringify(mutant));
}

const load = (path: string): Promise<Uint8Array> =>
  readFile(new URL(path, FOLDER)).catch(() => Promise.reject(new InputError("no-file", "There is no such file.")));

/** Runs a file until it is refused, or has been set up and starts to solve. Any error that is not typed is thrown. */
export async function fateOf(file: string): Promise<AnechoicError | "solving"> {
  const solving = new Error("solving");
  const onProgress = ({ stage }: Progress): void => {
    if (!stage.endsWith("assembling")) throw solving;
  };
  try {
    await runProblemFile(file, { load, onProgress, threads: 1 });
  } catch (error) {
    if (error instanceof AnechoicError) return error;
    if (error !== solving) throw new Error(file, { cause: error });
  }
  return "solving";
}
