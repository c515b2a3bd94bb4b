// A pulse of sound leaves a strip in a wind of Mach 0.5. We open the strip's ends in four ways, and measure what each
// sends back. Run it with `npx tsx examples/tutorials/open-sides-in-a-wind.ts`.
//
// The perturbations of density, velocity and pressure obey the linearized Euler equations. With D = ∂ₜ + M ∂ₓ,
//
//     Dρ + ∇·u = 0,     Du + ∇p = 0,     Dp + ∇·u = 0.
//
// Sound runs downstream at 1 + M and upstream at 1 − M, and some of it has crests that move upstream while its energy
// is carried down. That is why a boundary for the plain wave equation will not do.
import assert from "node:assert/strict";
import { characteristic } from "@anechoic/characteristic";
import { boxGrid, drp, type GridFrame, linearizedEuler, simulate, simulateEnlarged, upwind } from "@anechoic/grid";
import { hagstromWarburton } from "@anechoic/higdon";
import { gridPml, superGrid } from "@anechoic/layers";
import type { Point } from "@anechoic/mesh";

// 1. A run is a grid, some terms and the initial data. Layers are added outside the grid, so it is the same for all.
const grid = boxGrid({ x: [-4, 4], y: [-4, 4], size: 1 / 7, periodic: ["y"] });
const air = linearizedEuler({ flow: [0.5, 0] });
const ends = ["west", "east"];
const options = { initial: { pressure: ([x, y]: Point) => Math.exp(-x * x - y * y) }, endTime: 6 };

function distance(first: GridFrame, second: GridFrame): number {
  const others = second.values("pressure");
  return first.values("pressure").reduce((most, value, at) => Math.max(most, Math.abs(value - others[at])), 0);
}

// 2. Each boundary brings the scheme that suits it. `simulateEnlarged` runs that scheme with the ends far away, so the
//    difference is the echo alone. `upwind` is exact only for waves that arrive head-on, and shows what the others gain.
for (const boundary of [upwind, gridPml, superGrid, characteristic, hagstromWarburton]) {
  const terms = [air, boundary(ends)];
  const { final, discretization } = await simulate(grid, terms, options);
  const echo = distance(final, (await simulateEnlarged(grid, terms, options)).final);
  console.log(
    boundary.name.padEnd(18),
    discretization.differences[0].name.padEnd(14),
    discretization.scheme.type.padEnd(15),
    echo.toExponential(1),
  );
  assert(boundary === upwind ? echo > 1e-2 : echo < 1e-3);
}

// 3. You may choose the scheme. A boundary that cannot work with it says so.
await assert.rejects(
  simulate(grid, [air, characteristic(ends)], { ...options, differences: drp() }),
  /three-point differences/,
);

// Things to try: `gridPml(ends, { timeShift: false })` at Mach 0.9, which warns, and in a long run blows up; walls on
// the south and north sides in place of `periodic`; or a wind of [0.4, 0.3], which the PML refuses and `superGrid` takes.
