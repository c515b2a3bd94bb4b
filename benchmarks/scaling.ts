// Meshing and assembly round a kite at about 100,000 and a million unknowns, and the memory over 1,000 solves.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { dtn } from "@anechoic/dtn";
import { assemble, helmholtz, soundSoft, spectralSpace } from "@anechoic/fem";
import { circle, curve, type Mesh, triangulate } from "@anechoic/mesh";
import { scatter } from "@anechoic/problems";
import { cpuSeconds } from "./harness/cpu.ts";

const ORDER = 4;
const kite = curve((t) => [Math.cos(t) + 0.65 * Math.cos(2 * t) - 0.65, 1.5 * Math.sin(t)]);

const meshOf = (size: number): Mesh =>
  triangulate({ outer: { name: "outer", curve: circle({ radius: 3 }) }, holes: [{ name: "kite", curve: kite }], size });

async function costsAt(size: number): Promise<{ unknowns: number; meshing: number; assembly: number }> {
  const mesh = meshOf(size);
  const terms = [helmholtz({ wavenumber: 20 }), soundSoft("kite"), dtn("outer")];
  return {
    unknowns: spectralSpace(mesh, { order: ORDER }).size,
    meshing: await cpuSeconds(() => meshOf(size), 1, 3),
    assembly: await cpuSeconds(() => assemble(spectralSpace(mesh, { order: ORDER }), terms), 1, 3),
  };
}

/** The resident megabytes after each 250 solves. */
async function memoryOverSolves(): Promise<number[]> {
  setFlagsFromString("--expose-gc");
  const collect: () => void = runInNewContext("gc");
  const readings: number[] = [];
  for (let count = 1; count <= 1000; count++) {
    await scatter({
      wavenumber: 2 + (count % 50) / 10,
      obstacles: [{ shape: circle({ radius: 1 }) }],
      tolerance: 1e-4,
    });
    if (count % 250 > 0) continue;
    collect();
    readings.push(Math.round(process.memoryUsage.rss() / 2 ** 20));
  }
  return readings;
}

export async function run(): Promise<void> {
  console.log(`Resident MB after each 250 of 1,000 solves: ${(await memoryOverSolves()).join(", ")}`);
  const [small, large] = [await costsAt(0.0655), await costsAt(0.0655 / Math.sqrt(10))];
  const keys = ["unknowns", "meshing", "assembly"] as const;
  const ratios = Object.fromEntries(keys.map((key) => [key, +(large[key] / small[key]).toFixed(1)]));
  console.table({ small, large, "large / small (target 13)": ratios });
}
