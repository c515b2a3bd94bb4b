import { InputError, NumericalError, requireInteger } from "@anechoic/core";
import { type Reader, type Term, Trace, type TransientAssembly } from "@anechoic/fem";
import { formatPoint, type Point } from "@anechoic/mesh";
import { addLocalBlock, type Force } from "@anechoic/system";
import { polynomialStencil } from "../retarded/stencil.ts";
import { clearanceOf, RetardedSum, type Target } from "../retarded/sum.ts";
import { dampHighestMode } from "./damping.ts";
import { isOutside, layerOn, type SurfaceRule, surfaceRule } from "./surface.ts";

/** See {@link kirchhoff}. */
export interface KirchhoffOptions {
  /** The layers of cells between the boundary and the surface of the integral; by default 1. */
  readonly cells?: number;
}

const STENCIL = polynomialStencil(8);

/** With more pairs of points on the two surfaces, each step would take many seconds. */
const MOST_PAIRS = 1e9;

function speedOn(assembly: TransientAssembly, outer: Trace, inner: Trace): number {
  const { speed } = assembly.mediumOn(outer);
  for (const medium of [outer, inner].map((trace) => assembly.mediumOn(trace))) {
    if (medium.dispersion === 0 && Math.hypot(...medium.flow) === 0 && Math.abs(medium.speed / speed - 1) < 1e-8)
      continue;
    const message = `Kirchhoff's condition on "${outer.name}" needs one speed in its outermost cells, with no flow or dispersion.`;
    throw new InputError("medium-at-boundary", message);
  }
  return speed;
}

function requireOutermost({ name }: Trace, { points }: SurfaceRule): void {
  const volume = points.reduce((sum, { point, area }) => sum + (point[0] - points[0].point[0]) * area[0], 0);
  if (volume > 0) return;
  throw new InputError("not-closed", `Kirchhoff's condition must enclose the mesh, but the mesh encloses "${name}".`);
}

/** The load ∫ v (c ∂ₜ + c² ∂ₙ + c²/R) K on the boundary, and the field K at the probes beyond it. */
class RetardedLoad {
  readonly #surface: SurfaceRule;
  readonly #boundary: SurfaceRule;
  readonly #speed: number;
  readonly #targets: Target[];
  readonly #probes = new Map<string, number>();
  /** Set once a run has started. */
  #readings: ((time: number) => Float64Array) | undefined;

  constructor(surface: SurfaceRule, boundary: SurfaceRule, speed: number, radius: number) {
    this.#surface = surface;
    this.#boundary = boundary;
    this.#speed = speed;
    this.#targets = boundary.points.map(({ point, area, weight }) => ({
      point,
      value: (speed ** 2 * weight) / radius,
      rate: speed * weight,
      gradient: area.map((part) => speed ** 2 * part),
    }));
  }

  force(timeStep: number): Force {
    const { points, value, flux } = this.#surface;
    const sum = new RetardedSum(points, this.#targets, { medium: { speed: this.#speed }, timeStep, stencil: STENCIL });
    const readings = new Float64Array(this.#targets.length);
    const { rows, columns, rowStart, columnIndex, re } = this.#boundary.value;
    this.#readings = (time) => sum.read(time, readings);
    return {
      history: sum.saved,
      record(_, state) {
        const u = state.subarray(0, columns);
        sum.record(value.multiply(u), flux.multiply(u));
      },
      add(load, time) {
        sum.read(time, readings);
        for (let row = 0; row < rows; row++) {
          for (let at = rowStart[row]; at < rowStart[row + 1]; at++) load[columnIndex[at]] += re[at] * readings[row];
        }
      },
    };
  }

  reader(point: Point): Reader {
    if (this.#readings && !this.#probes.has(point.join())) {
      const message = `The point ${formatPoint(point)} is beyond the mesh. List it among the probes before the run.`;
      throw new InputError("outside-mesh", message);
    }
    const target = this.#probes.get(point.join()) ?? this.#targets.push({ point }) - 1;
    this.#probes.set(point.join(), target);
    return (time) => this.#readings?.(time)[target] ?? 0;
  }
}

/**
 * Givoli and Cohen's exact condition (1995) on the sides that enclose a mesh in three dimensions, of any shape. The
 * field K in and beyond the outermost cells is Kirchhoff's integral over their inner faces, so those cells must hold no
 * source, data or change of medium. The paper sets u = K on the boundary, which is unstable; here u − K meets the first
 * condition of Bayliss and Turkel. The probes of a run may lie anywhere beyond the boundary.
 */
export function kirchhoff(sides: string | readonly string[], { cells = 1 }: KirchhoffOptions = {}): Term {
  const names = [sides].flat();
  const name = names.join(", ");
  requireInteger("The number of cells", cells, 1, 1000);
  return {
    name: `kirchhoff("${name}")`,
    transient(assembly) {
      const { space, system } = assembly;
      if (space.mesh.dimension !== 3) {
        const message = `Kirchhoff's condition on "${name}" needs a mesh in three dimensions. In the plane use crbc or a layer.`;
        throw new InputError("wrong-dimension", message);
      }
      const facets = names.flatMap((side) => assembly.openBoundary(side).facets);
      const outer = new Trace(space, name, facets);
      const layer = layerOn(outer, cells);
      const inner = new Trace(space, `${name} (inner surface)`, layer.surface);
      if (outer.size * inner.size > MOST_PAIRS) {
        const message = `Kirchhoff's condition would join ${outer.size} to ${inner.size} nodes in each step. Use crbc or a layer.`;
        throw new NumericalError("too-large", message);
      }
      assembly.openTraces.push(inner);
      const speed = speedOn(assembly, outer, inner);
      const [boundary, surface] = [outer, inner].map(surfaceRule);
      requireOutermost(outer, boundary);
      // Any radius would be as exact. Without one a constant u − K would stay, and errors would add up in it.
      const radius = Math.sqrt(boundary.points.reduce((area, { weight }) => area + weight, 0) / (4 * Math.PI));
      const load = new RetardedLoad(surface, boundary, speed, radius);
      addLocalBlock(system.stiffness, [outer.unknowns], [[speed ** 2 / radius]], outer.mass());
      addLocalBlock(system.damping, [outer.unknowns], [[speed]], outer.mass());
      system.addForce((timeStep) => load.force(timeStep));
      const delay = clearanceOf(surface.points, boundary.points) / speed;
      for (const cell of layer.cells) dampHighestMode(assembly, cell, space.order / delay);
      system.limitStep(
        delay / (STENCIL.taps - 1),
        `a wave must take ${STENCIL.taps - 1} steps between the two surfaces of Kirchhoff's condition`,
      );
      assembly.exteriors.push({
        contains: (point) => isOutside(surface.points, point),
        reader: (point) => load.reader(point),
      });
    },
  };
}
