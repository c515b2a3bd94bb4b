// Both conditions say that a mismatch w between the field and its retarded integral K vanishes on the outermost
// nodes. As printed, that shuts the errors into a cavity without losses, where they grow. So w is let out instead, by
// Mur's difference form of wₜ + c ∂w/∂n = 0, which the exact solution meets just as well.
import type { Point } from "@anechoic/mesh";
import { type OuterMedium, speedsOf } from "../retarded/medium.ts";
import { LINEAR } from "../retarded/stencil.ts";
import { RetardedSum } from "../retarded/sum.ts";
import type { Interior } from "./interior.ts";
import type { Lattice, RimNode } from "./lattice.ts";

/** What tells one retarded condition from another. */
export interface Coupling {
  /** β: the share of Mur's value that w takes. It is 0 in the papers. */
  readonly leak: number;
  /** a, b and e in w = a u − b u′ − K at an outermost node, and w′ = e u′ − K′ at the one inside it. */
  mismatch(rim: RimNode): readonly [a: number, b: number, e: number];
  /** The flux at a node of the surface, summed over its faces. */
  flux: Interior["flux"];
}

/**
 * Givoli and Cohen: w = u − K, with the surface some cells inside. β falls short of 1 as if w spread from the center.
 * Otherwise a constant w would stay, and under a steady source the errors would add up in it.
 */
export function twoSurfaces({ counts }: Lattice, { flux }: Interior, isPrinted: boolean): Coupling {
  return { leak: isPrinted ? 0 : 1 - 1 / Math.max(...counts), mismatch: () => [1, 0, 1], flux };
}

/** ∫ dS / ρ over a node's own cell, in units of h: Teng (2003), eq. 25 to 27. */
export const ownCellIntegral = (faces: number): number => (faces === 3 ? 3 : 4) * Math.asinh(1);

/** Teng, eq. 21 to 23: −w is the limit of K from inside the surface, where K vanishes. */
export function oneSurface({ spacing }: Lattice, isPrinted: boolean): Coupling {
  return {
    leak: isPrinted ? 0 : 0.5,
    mismatch({ faces }) {
      const own = ownCellIntegral(faces) / (4 * Math.PI * faces);
      return [1 - 2 ** -faces + own, own, 0];
    },
    flux: (u, { node, inner }) => (u[node] - u[inner]) / spacing,
  };
}

/** What sets the outermost nodes of a lattice, and knows the field beyond them. */
export interface Edge {
  readonly saved: readonly Float64Array[];
  /** Takes the field of the next level. */
  record(time: number, u: Float64Array): void;
  /** Completes the field one step after `time`, whose inner nodes are known. Nothing is kept of a trial. */
  close(time: number, u: Float64Array, isTrial: boolean): void;
  /** The components of the field at one probe after another. */
  listen(time: number): Float64Array;
}

/** The edge that follows from the past of the surface inside a lattice's margin. */
export class Closure implements Edge {
  readonly saved: readonly Float64Array[];
  readonly #lattice: Lattice;
  readonly #coupling: Coupling;
  readonly #components: number;
  readonly #timeStep: number;
  readonly #surface: readonly RimNode[];
  readonly #rim: readonly (RimNode & { factors: readonly number[]; innerTarget: number; kappas: number[] })[];
  readonly #sum: RetardedSum;
  readonly #firstProbe: number;
  /** w′ − κ w of the present step. */
  readonly #carried: Float64Array;
  readonly #values: Float64Array;
  readonly #fluxes: Float64Array;

  constructor(lattice: Lattice, coupling: Coupling, medium: OuterMedium, timeStep: number, probes: readonly Point[]) {
    const rim = lattice.rim(0);
    const inners = coupling.leak > 0 ? [...new Set(rim.map(({ inner }) => inner))] : [];
    const numbers = new Map(inners.map((node, index) => [node, rim.length + index]));
    const [slowest, fastest] = speedsOf(medium);
    this.#lattice = lattice;
    this.#coupling = coupling;
    this.#components = "speed" in medium ? 1 : 3;
    this.#timeStep = timeStep;
    this.#surface = lattice.rim(lattice.margin);
    this.#rim = rim.map((node, index) => {
      const distance = Math.sqrt(node.faces) * lattice.spacing;
      // A displacement across a face leaves as a pressure wave, and one along it as a shear wave.
      const travels = node.outward.map((part) => timeStep * (part === 0 ? slowest : fastest));
      const kappas = travels.map((travel) => (travel - distance) / (travel + distance));
      return { ...node, factors: coupling.mismatch(node), innerTarget: numbers.get(node.inner) ?? index, kappas };
    });
    const sources = this.#surface.map((node) => ({
      point: lattice.point(node.node),
      area: node.outward.map((part) => part * lattice.weight(node)),
    }));
    const nodes = [...rim.map(({ node }) => node), ...inners];
    const targets = [...nodes.map((node) => lattice.point(node)), ...probes].map((point) => ({ point }));
    this.#sum = new RetardedSum(sources, targets, { medium, timeStep, stencil: LINEAR });
    this.#firstProbe = nodes.length * this.#components;
    this.#carried = new Float64Array(rim.length * this.#components);
    this.#values = new Float64Array(sources.length * this.#components);
    this.#fluxes = this.#values.slice();
    this.saved = [...this.#sum.saved, this.#carried];
  }

  record(_: number, u: Float64Array): void {
    const components = this.#components;
    this.#surface.forEach((rim, index) => {
      for (let part = 0; part < components; part++) {
        this.#values[components * index + part] = u[components * rim.node + part];
        this.#fluxes[components * index + part] = this.#lattice.weight(rim) * this.#coupling.flux(u, rim, part);
      }
    });
    this.#sum.record(this.#values, this.#fluxes);
  }

  close(time: number, u: Float64Array, isTrial: boolean): void {
    const components = this.#components;
    const integrals = this.#sum.read(time + this.#timeStep);
    this.#rim.forEach(({ node, inner, innerTarget, factors: [a, b, e], kappas }, index) => {
      for (let part = 0; part < components; part++) {
        const at = components * index + part;
        const inside = u[components * inner + part];
        const innerMismatch = e * inside - integrals[components * innerTarget + part];
        const mismatch = this.#coupling.leak * (this.#carried[at] + kappas[part] * innerMismatch);
        u[components * node + part] = (mismatch + b * inside + integrals[at]) / a;
        if (!isTrial) this.#carried[at] = innerMismatch - kappas[part] * mismatch;
      }
    });
  }

  listen(time: number): Float64Array {
    return this.#sum.read(time).subarray(this.#firstProbe);
  }
}
