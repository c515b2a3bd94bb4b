import type { Term } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { dot } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";

/**
 * ∂u/∂n = iku, or in time ∂u/∂t + (c + flow·n) ∂u/∂n = 0, on a boundary of any shape. It is exact only for a plane wave
 * that meets it head on.
 */
export function sommerfeld(boundary: string): Term {
  return {
    name: `sommerfeld("${boundary}")`,
    harmonic(assembly) {
      const trace = assembly.openBoundary(boundary);
      const symbol = assembly.wavenumber.mul(complex(0, -1));
      addLocalBlock(assembly.system.matrix, [trace.unknowns], [[symbol]], trace.mass());
      assembly.claims.push({ trace, symmetric: true, passive: true, symbol: () => symbol });
    },
    transient(assembly) {
      const trace = assembly.openBoundary(boundary);
      const { damping, stiffness } = assembly.system;
      const flowAt = (point: Point): Point => assembly.mediumAt(point).flow;
      const outflow = (point: Point, normal: Point): number => dot(flowAt(point), normal);
      const impedance = (point: Point, normal: Point): number =>
        assembly.mediumAt(point).speed - outflow(point, normal);
      addLocalBlock(damping, [trace.unknowns], [[1]], trace.mass(impedance));
      // The weak form's flux has a part along the boundary wherever a flow crosses it at a slant.
      const drift = trace.derivative(flowAt, outflow);
      addLocalBlock(stiffness, [trace.unknowns], [[1]], drift);
      const [rule] = trace.quadrature();
      const isPlain = drift.re.every((entry) => entry === 0);
      assembly.claims.push({
        trace,
        symmetric: isPlain,
        passive: isPlain,
        symbol: ({ frequency }) => complex(0, -frequency * impedance(rule.point(0), rule.normal(0))),
      });
    },
  };
}
