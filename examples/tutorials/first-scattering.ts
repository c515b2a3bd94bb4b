// A plane wave meets a sound-soft disc. We solve it twice, once in a single call and once term by term, and check both
// against the exact series. Run it with `npx tsx examples/tutorials/first-scattering.ts`.
//
// The time factor is exp(−iωt). The unknown is the scattered field u, which obeys
//
//     ∇²u + k²u = 0 outside the disc,     u = −exp(ikx) on it,     u ~ F(θ) exp(ikr)/√r far away.
import assert from "node:assert/strict";
import { dtn } from "@anechoic/dtn";
import { factorize, helmholtz, soundSoft, spectralSpace } from "@anechoic/fem";
import { discSeries } from "@anechoic/math";
import { annulus, circle } from "@anechoic/mesh";
import { scatter } from "@anechoic/problems";

const wavenumber = 10;
const exact = discSeries({ wavenumber, radius: 1, wall: "soft" });

// 1. State the accuracy, and leave the rest to the library.
const result = await scatter({
  wavenumber,
  obstacles: [{ shape: circle({ radius: 1 }), condition: "soft" }],
  tolerance: 1e-8,
  output: { probes: [[0, 40]], farField: [Math.PI] },
});
const error = result.farField[0].sub(exact.farField(Math.PI)).abs();
console.log(result.discretization);
console.log(
  `backscatter ${result.farField[0]}, error ${error.toExponential(1)}, estimate ${result.errorEstimate.toExponential(1)}`,
);
assert(error < result.errorEstimate && result.errorEstimate < 1e-8);

// 2. Make each choice yourself. The mesh stops at r = 1.3. Outside, each Fourier mode of u is a Hankel function, so
// u on that circle fixes ∂u/∂r there. That relation, the Dirichlet-to-Neumann map, is a boundary condition that
// reflects nothing, however near the circle is. It is one term among the others.
const mesh = annulus({ inner: 1, outer: 1.3, cells: [1, 16] });
const terms = [helmholtz({ wavenumber }), soundSoft("inner"), dtn("outer")];

// All that is left is the error of the elements, which falls exponentially with their order.
let previous = Infinity;
for (const order of [4, 6, 8, 10]) {
  const problem = await factorize(spectralSpace(mesh, { order }), terms);
  const field = await problem.solve({ type: "plane", angle: 0 });
  problem.dispose();
  const miss = field
    .at([1.1, 0.3])
    .sub(exact.at([1.1, 0.3]))
    .abs();
  console.log(`order ${order}: ${field.unknowns} unknowns, error ${miss.toExponential(1)}`);
  assert(miss < previous / 10);
  previous = miss;
}
assert(previous < 1e-6);

// To try next:
// - Call `problem.solve` again with another angle. It reuses the factors.
// - Give `dtn("outer", { modes: 8 })`, fewer than kR = 13, and read `field.warnings`.
// - Replace `soundSoft` by `impedance("inner", 1)`, and see `field.crossSections().absorption` rise from zero.
