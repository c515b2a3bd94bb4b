import { InputError } from "@anechoic/core";
import type { HarmonicAssembly, Trace } from "@anechoic/fem";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import { formatPoint, type Point, type Varying } from "@anechoic/mesh";

/** The equation −∇·(a∇u) + cu = 0 on a port, where c = −a (k² + i · loss) for the local wavenumber k. */
export interface PortMedium {
  /** a: one over the density. */
  diffusion(point: Point, cell: number): number;
  /** The real part of c. */
  reaction(point: Point, cell: number): number;
  /** The imaginary part of the wavenumber's square, which is the same all across. */
  readonly loss: number;
  /** The greatest real part of that square. */
  readonly square: number;
  readonly isUniform: boolean;
}

/** The greatest relative difference that counts as none. */
const SAME = 1e-10;

/** Reads the medium behind a port from the forms of an assembly. Its modes must be real. */
export function portMedium(assembly: HarmonicAssembly, trace: Trace): PortMedium {
  const refuse = (point: Point, reason: string): never => {
    throw new InputError(
      "medium-at-port",
      `At ${formatPoint(point)} on port "${trace.name}" ${reason}. End the guide with a section that is free of it.`,
    );
  };
  const sum = (key: "diffusion" | "reaction", point: Point, cell: number): Complex =>
    assembly.formsOn(cell).reduce((total, form) => {
      const given: Varying<Scalar | readonly Scalar[]> = form[key] ?? 0;
      const value = typeof given === "function" ? given(point) : given;
      const isMatrix = typeof value === "object" && "length" in value;
      return isMatrix || form.advection ? refuse(point, "the medium is anisotropic, or moves") : total.add(value);
    }, complex(0));
  const samples = trace.quadrature().flatMap((rule) =>
    Array.from(rule.weights, (_, index) => {
      const point = rule.point(index);
      const a = sum("diffusion", point, rule.facet.cell);
      return { point, a, square: sum("reaction", point, rule.facet.cell).div(a).neg() };
    }),
  );
  const [first] = samples;
  const differ = (a: Complex, b: Complex): boolean => a.sub(b).abs() > SAME * b.abs();
  const uneven = samples.find(({ a, square }) => a.im !== 0 || differ(complex(square.re, first.square.im), square));
  if (uneven) refuse(uneven.point, "the density is complex, or the loss varies across the guide");
  return {
    diffusion: (point, cell) => sum("diffusion", point, cell).re,
    reaction: (point, cell) => sum("reaction", point, cell).re,
    loss: first.square.im,
    square: samples.reduce((most, { square }) => Math.max(most, square.re), 0),
    isUniform: !samples.some(({ a, square }) => differ(a, first.a) || differ(square, first.square)),
  };
}
