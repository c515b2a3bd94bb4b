import { InputError } from "@anechoic/core";
import type { BoundaryResponse, Term } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { formatPoint, type Point } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { outgoingWavenumber } from "./harmonic-block.ts";

/**
 * Bayliss and Turkel's B₁ on a boundary of any shape, after Grote and Keller (1995), §6 C: its derivative is along the
 * ray from `center`, the origin by default, and so partly along the boundary. Every ray must cross the boundary once.
 * In space it is exact for a source at the centre. Its block is not symmetric.
 */
export function radialCondition(boundary: string, { center }: { readonly center?: Point } = {}): Term {
  const name = `radialCondition("${boundary}")`;
  return {
    name,
    harmonic(assembly) {
      const trace = assembly.openBoundary(boundary);
      const { mesh, physicalDimension, azimuthalOrder } = assembly.space;
      const origin = center ?? new Array(mesh.dimension).fill(0);
      if (origin.length !== mesh.dimension || (azimuthalOrder !== undefined && origin[1] !== 0))
        throw new InputError(
          "bad-point",
          `The centre of ${name} needs ${mesh.dimension} coordinates, on any axis of symmetry.`,
        );
      const ik = outgoingWavenumber(assembly, name).mul(complex(0, 1));
      const rayTo = (point: Point): Point => point.map((x, axis) => x - origin[axis]);
      const heightAt = (point: Point, normal: Point): number => {
        const height = rayTo(point).reduce((sum, x, axis) => sum + x * normal[axis], 0);
        if (height > 0) return height;
        throw new InputError(
          "not-star-shaped",
          `At ${formatPoint(point)} the ray from ${formatPoint(origin)} does not leave through "${boundary}". Move the centre.`,
        );
      };
      // With x the ray, (x·n) ∂u/∂n + x·∇u along the boundary = (ikr − (d − 1)/2) u.
      const factor = (point: Point, normal: Point): Complex =>
        ik
          .mul(-Math.hypot(...rayTo(point)))
          .add((physicalDimension - 1) / 2)
          .div(heightAt(point, normal));
      const drift = trace.derivative(rayTo, (point, normal) => 1 / heightAt(point, normal));
      for (const part of [trace.mass(factor), drift])
        addLocalBlock(assembly.system.matrix, [trace.unknowns], [[1]], part);
      const linear: BoundaryResponse = {
        value: ([x]) => x,
        flux: (point, normal) =>
          factor(point, normal)
            .mul(point[0])
            .add(rayTo(point)[0] / heightAt(point, normal) - normal[0]),
      };
      const responses = (): BoundaryResponse[] => [{ value: () => 1, flux: factor }, linear];
      assembly.claims.push({ trace, symmetric: false, passive: false, responses });
    },
  };
}
