import { InputError, requireInteger } from "@anechoic/core";
import { type Reader, type Term, Trace, type TransientAssembly } from "@anechoic/fem";
import { formatPoint, type Point } from "@anechoic/mesh";
import { addLocalBlock, type Force } from "@anechoic/system";
import { requireFewPairs } from "../limits.ts";
import { polynomialStencil } from "../retarded/stencil.ts";
import { clearancesOf, RetardedSum, type RetardedTarget } from "../retarded/sum.ts";
import { dampHighestMode, LOWEST_DAMPED_ORDER } from "./damping.ts";
import { Ledger, type Outlet } from "./ledger.ts";
import { isOutside, layerOn, type SurfaceRule, surfaceRule } from "./surface.ts";

/** See {@link kirchhoff}. */
export interface KirchhoffOptions {
  /** The layers of cells between the boundary and the surface of the integral; by default 1. */
  readonly cells?: number;
}

const STENCIL = polynomialStencil(8);

/** The least gap between the surfaces, over the width of a facet. Noise grows from 0.3 at order 10, and 0.2 at order 4. */
const LEAST_GAP = 1 / 3;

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

/** The least distance between the two surfaces. A gap that is narrow beside the facets is warned of. */
function gapBetween({ points }: SurfaceRule, { name, rule }: Outlet, { system, warnings }: TransientAssembly): number {
  const gaps = clearancesOf(rule.points, points);
  const narrow = gaps.findIndex((gap, at) => gap < LEAST_GAP * points[at].width);
  if (narrow >= 0) {
    const { point, width } = points[narrow];
    const message =
      `The cells under "${name}" are ${gaps[narrow].toPrecision(2)} thick and ${width.toPrecision(2)} wide at ` +
      `${formatPoint(point)}. Kirchhoff's condition is then inaccurate, and may grow. Make them thicker, or raise cells.`;
    warnings.push({ code: "thin-cells", message });
    system.limitPhase(1, "the energy of the fastest waves in thin cells under Kirchhoff's condition must be followed");
  }
  return gaps.reduce((least, gap) => Math.min(least, gap));
}

/** The load ∫ v (c ∂ₜ + c² ∂ₙ + c²/R) K on the boundary, and the field K at the probes beyond it. */
class RetardedLoad {
  readonly #surface: SurfaceRule;
  readonly #outlet: Outlet;
  readonly #targets: RetardedTarget[];
  readonly #probes = new Map<string, number>();
  /** Set once a run has started. */
  #readings: ((time: number) => Float64Array) | undefined;

  constructor(surface: SurfaceRule, outlet: Outlet) {
    const { rule, speed, radius } = outlet;
    this.#surface = surface;
    this.#outlet = outlet;
    this.#targets = rule.points.map(({ point, area, weight }) => ({
      point,
      value: (speed ** 2 * weight) / radius,
      rate: speed * weight,
      gradient: area.map((part) => speed ** 2 * part),
    }));
  }

  force(timeStep: number, { system, warnings }: TransientAssembly): Force {
    const { rule, speed } = this.#outlet;
    const { points, value, flux } = this.#surface;
    const sum = new RetardedSum(points, this.#targets, { medium: { speed }, timeStep, stencil: STENCIL });
    const readings = new Float64Array(this.#targets.length);
    const { rows, columns, rowStart, columnIndex, re } = rule.value;
    const ledger = new Ledger(this.#outlet, timeStep, warnings);
    this.#readings = (time) => sum.read(time, readings);
    return {
      history: [...sum.saved, ...ledger.saved],
      record(time, state) {
        const [u, velocity] = [0, system.size].map((start) => state.subarray(start, start + columns));
        sum.record(value.multiply(u), flux.multiply(u));
        ledger.enter(time, rule.value.multiply(u), rule.value.multiply(velocity), sum.read(time, readings));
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
 * condition of Bayliss and Turkel. The probes of a run may lie anywhere beyond the boundary. Each run checks that the
 * boundary creates no energy: if it does, the run warns, and fails once more has come back than left.
 */
export function kirchhoff(boundaries: string | readonly string[], { cells = 1 }: KirchhoffOptions = {}): Term {
  const names = [boundaries].flat();
  const name = names.join(", ");
  requireInteger("The number of boundaries", names.length, 1);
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
      requireFewPairs(outer.size, inner.size, space.order);
      assembly.openTraces.push(inner);
      const speed = speedOn(assembly, outer, inner);
      const boundary = surfaceRule(outer);
      // Where the shortest waves are not damped, a rule on the nodes alone would take them for longer ones.
      const surface = surfaceRule(inner, space.order < LOWEST_DAMPED_ORDER ? space.order + 1 : undefined);
      requireOutermost(outer, boundary);
      // Any radius would be as exact. Without one a constant u − K would stay, and errors would add up in it.
      const radius = Math.sqrt(boundary.points.reduce((area, { weight }) => area + weight, 0) / (4 * Math.PI));
      const outlet = { name, rule: boundary, speed, radius };
      const load = new RetardedLoad(surface, outlet);
      addLocalBlock(system.stiffness, [outer.unknowns], [[speed ** 2 / radius]], outer.mass());
      addLocalBlock(system.damping, [outer.unknowns], [[speed]], outer.mass());
      system.addForce((timeStep) => load.force(timeStep, assembly));
      const delay = gapBetween(surface, outlet, assembly) / speed;
      // The rate is one over the time between two nodes, so that little of the highest polynomial crosses the gap.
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
