// The stiffness of spectral cells, with gather and scatter, beside the same product in C: a plain loop, and one that
// holds a cell in each lane of AVX2. The speed varies, so each node has a full metric. Rates are million unknowns a second.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { assembleTransient, type Medium, spectralSpace, waveEquation } from "@anechoic/fem";
import { steppingKernels, ThreadPool } from "@anechoic/kernels";
import { box, rectangle } from "@anechoic/mesh";
import { cpuSeconds } from "./harness/cpu.ts";

const UNKNOWNS = 260_000;
const SOURCE = fileURLToPath(new URL("peers/models/gll_operator.c", import.meta.url));

function rateOfC(dimension: number, order: number, cells: number, lanes: number): number {
  const folder = mkdtempSync(join(tmpdir(), "anechoic-"));
  try {
    const program = join(folder, "operator");
    const settings = [`-DDIM=${dimension}`, `-DN=${order + 1}`, `-DLANES=${lanes}`];
    execFileSync("gcc", ["-O3", "-march=native", ...settings, SOURCE, "-o", program]);
    return Number.parseFloat(execFileSync(program, [String(cells)], { encoding: "utf8" }));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function ourRate(dimension: number, order: number, cells: number, medium: Medium): Promise<number> {
  const [x, y, z] = [
    [0, 1],
    [0, 1],
    [0, 1],
  ];
  const mesh =
    dimension === 2 ? rectangle({ x, y, cells: [cells, cells] }) : box({ x, y, z, cells: [cells, cells, cells] });
  const space = spectralSpace(mesh, { order });
  const { system } = await assembleTransient(space, [waveEquation(medium)], { endTime: 1 });
  const pool = await ThreadPool.start(steppingKernels, 1);
  const subtract = system.matrixFree[0].install(pool, space.size);
  const [u, load] = [0, 1].map(() => pool.workspace.copy(new Float64Array(space.size).map(Math.random)));
  return space.size / (await cpuSeconds(() => subtract(u, load), 5, 20)) / 1e6;
}

export async function run(): Promise<void> {
  const rows: Record<string, object> = {};
  for (const dimension of [2, 3]) {
    for (const order of [4, 5, 6, 7, 8]) {
      const cells = 2 * Math.round(UNKNOWNS ** (1 / dimension) / order / 2);
      const ours = await ourRate(dimension, order, cells, { speed: ([x, y]) => 1 + x * y });
      const [plain, vector] = [1, 4].map((lanes) => rateOfC(dimension, order, cells, lanes));
      rows[`${dimension}D, order ${order}`] = {
        anechoic: Math.round(ours),
        "plain C": Math.round(plain),
        "AVX2 C": Math.round(vector),
        "ours / plain": +(ours / plain).toFixed(2),
        "ours / AVX2": +(ours / vector).toFixed(2),
        "anechoic, uniform rectangles": Math.round(await ourRate(dimension, order, cells, {})),
      };
    }
  }
  console.table(rows);
}
