// Bodies two wavelengths across, to 1e-6: three of them near and far apart, and fifty. Whole processes, on one thread.
import { runCommand } from "./harness/processes.ts";

const disc = (center: readonly number[]): object => ({ shape: { type: "circle", center, radius: 1 } });

function solve(
  centers: readonly number[][],
  repeats: number,
): { seconds: number; peakMB: number; unknowns: number; boundary: string } {
  const problem = {
    kind: "scattering",
    wavenumber: 2 * Math.PI,
    incident: { type: "plane", angle: 20 },
    obstacles: centers.map(disc),
    tolerance: 1e-6,
    output: { probes: [[1.1, 0]], farField: [0, 90, 180] },
  };
  type Result = { unknowns: number; discretization: { boundary: string } };
  const { seconds, peakMB, result } = runCommand<Result>(problem, repeats, ["--threads", "1"]);
  return { seconds, peakMB, unknowns: result.unknowns, boundary: result.discretization.boundary };
}

/** The corners of an equilateral triangle, with a gap of so many wavelengths between the discs. */
const triangle = (gap: number): number[][] =>
  [
    [0, 0],
    [1, 0],
    [0.5, Math.sqrt(0.75)],
  ].map((corner) => corner.map((x) => x * (gap + 2)));

export async function run(): Promise<void> {
  const [near, far] = [3, 100].map((gap) => solve(triangle(gap), 5));
  const fifty = solve(
    Array.from({ length: 50 }, (_, index) => [5 * (index % 10), 5 * Math.floor(index / 10)]),
    1,
  );
  console.table({ "3 wavelengths apart": near, "100 wavelengths apart": far, "fifty, 3 apart": fifty });
  console.log(`far / near: ${(far.seconds / near.seconds).toFixed(2)} (target 1.5)`);
}
