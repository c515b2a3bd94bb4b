// We invent an open boundary, check it, and race it against the library's. Read first-scattering.ts before this one.
// Run it with `npx tsx examples/tutorials/new-boundary.ts`.
//
// A boundary is known by its symbol σ = −(∂u/∂n)/u on a mode with eigenvalue λ = (n/R)² along it. The time factor is
// exp(−iωt), and the normal leaves the mesh. On a large circle, outgoing waves have about
//
//     σ = 1/2R − ik √(1 − λ/κ²),      κ = k + 0.4i (k/R²)^⅓,
//
// where the damping in κ stands for the waves that creep round the circle. Padé's approximant √(1 − z) ≈ 3 + 8/(z − 4)
// has one pole, and a pole is an auxiliary field w on the boundary:
//
//     −∂u/∂n = (1/2R − 3ik) u + g w,      0 = g u + (λ − 4κ²) w,      g² = 8ikκ².
//
// In the weak form, 1 becomes the boundary's mass matrix and λ its stiffness matrix.
import assert from "node:assert/strict";
import { spectralSpace, type Term, uniformShape } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { annulus, circle } from "@anechoic/mesh";
import { compare, comparisonTable } from "@anechoic/problems";
import { checkBoundary, reflection } from "@anechoic/study";
import { addLocalBlock } from "@anechoic/system";

// 1. The boundary is a plain value.
function dampedPade(boundary: string): Term {
  return {
    name: "dampedPade",
    harmonic(assembly) {
      const { system, wavenumber: k } = assembly;
      const trace = assembly.openBoundary(boundary);
      const shape = uniformShape(trace);
      const radius = shape?.type === "round" ? shape.radius : Infinity;
      const ik = k.mul(complex(0, 1));
      const kappa = k.add(complex(0, 0.4 * Math.cbrt(k.re / radius ** 2)));
      const pole = kappa.mul(kappa).mul(4);
      const g = ik.mul(pole).mul(2).sqrt();

      const fields = [trace.unknowns, system.addField("w", trace.size)];
      const onMass = [
        [ik.mul(-3).add(0.5 / radius), g],
        [g, pole.neg()],
      ];
      addLocalBlock(system.matrix, fields, onMass, trace.mass());
      addLocalBlock(system.matrix, fields.slice(1), [[1]], trace.stiffness());

      // What it claims is written from the formula, and not from the matrices.
      const root = (eigenvalue: number) =>
        complex(8)
          .div(complex(eigenvalue).div(kappa.mul(kappa)).sub(4))
          .add(3);
      assembly.claims.push({
        trace,
        symmetric: true,
        passive: false,
        symbol: ({ eigenvalue }) => complex(0.5 / radius).sub(ik.mul(root(eigenvalue))),
      });
    },
  };
}

// 2. Do the matrices have that symbol? A slip of a sign or a factor shows here, before any problem is solved.
const space = spectralSpace(annulus({ inner: 1, outer: 2, cells: [1, 8] }), { order: 8 });
const report = await checkBoundary(space, dampedPade("outer"), { wavenumber: [0.5, 5] });
assert.deepEqual(report.faults, []);

// 3. How much of each mode comes back?
for (const row of await reflection(space, dampedPade("outer"), { wavenumber: 5, modes: 13 })) {
  console.log(`order ${row.mode}: ${row.reflection.toExponential(1)}`);
}

// 4. The race. The far field needs nothing more from us: it comes from an integral over the open boundary.
const comparison = await compare(
  { wavenumber: 5, obstacles: [{ shape: circle({ radius: 1 }) }], tolerance: 1e-4 },
  { boundaries: ["dtn", "ahoc", "pml", "sommerfeld", { type: "custom", name: "damped Padé", term: dampedPade }] },
);
console.log(comparisonTable(comparison));
const errors = Object.fromEntries(comparison.boundaries.map(({ boundary, error }) => [boundary, error]));
assert.ok(errors["damped Padé"] < errors.sommerfeld / 5);
assert.ok(errors.ahoc < 1e-4);

// To try next: give the custom boundary a `radius`, and watch its error fall as it moves out. Or let
// `localCondition` of @anechoic/ahoc find the poles of the square root itself, to any tolerance.
