// Factors one box in a process of its own, and prints the cost as JSON. Usage: ours.ts DIMENSION SIDE LOSS THREADS
import { factor } from "../../packages/linalg/src/index.ts";
import { helmholtzMatrix } from "./matrix.ts";

const [dimension, side, loss, threads] = process.argv.slice(2).map(Number);
const matrix = helmholtzMatrix({ dimension, side, loss });
const b = { re: new Float64Array(matrix.rows).map((_, i) => Math.sin(i)), im: new Float64Array(matrix.rows) };

const [start, cpuStart] = [performance.now(), process.cpuUsage()];
const factors = await factor(matrix, { threads });
const [factored, { user, system }] = [performance.now(), process.cpuUsage(cpuStart)];
const [{ backwardError }] = await factors.solve([b]);
const cost = {
  seconds: (factored - start) / 1e3,
  cpuSeconds: (user + system) / 1e6,
  solveSeconds: (performance.now() - factored) / 1e3,
  peakMB: process.resourceUsage().maxRSS / 1024,
};
console.log(JSON.stringify({ ...cost, ...factors.statistics, backwardError }));
