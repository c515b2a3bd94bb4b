import type { Complex } from "@anechoic/math";
import type { HarmonicAssembly } from "./harmonic/assembly.ts";
import type { TransientAssembly } from "./transient/assembly.ts";
import type { Medium } from "./transient/medium.ts";

/** An equation, a source, a wall or an open boundary: a plain value that adds its part to a system. */
export interface Term {
  /** What messages call it. */
  readonly name: string;
  /** An equation states here the wavenumber of the medium that surrounds everything. */
  readonly wavenumber?: Complex;
  /** A transient equation states its medium here. */
  readonly medium?: Medium;
  /** Adds the term to `A u = b`. */
  harmonic?(assembly: HarmonicAssembly): void;
  /** Adds the term to `M ü + C u̇ + K u = F`. */
  transient?(assembly: TransientAssembly): void;
}
