import { InputError } from "@anechoic/core";
import type { Scalar } from "@anechoic/math";
import type { Unsteady } from "@anechoic/mesh";
import { formatPoint, type Point } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import type { FacetQuadrature } from "../space/facet-quadrature.ts";
import type { BoundaryData, Trace } from "../space/trace.ts";
import type { Term } from "../term.ts";
import type { TransientAssembly } from "./assembly.ts";
import type { Lining } from "./linings.ts";
import { finiteAt, sampler } from "./signals.ts";

// Every wall here constrains the total field. The normal ν leaves the mesh.

const nodesOf = (trace: Trace): Point[] => Array.from(trace.unknowns, (_, node) => trace.point(node));

/** A number that a wall of either domain was given, which in time must be real. */
export function realOf(value: Scalar): number {
  if (typeof value === "number") return value;
  if (value.im === 0) return value.re;
  throw new InputError("bad-value", `A wall is given the complex number ${value}, but transient problems are real.`);
}

/** u = g. */
export function addDirichletWall(assembly: TransientAssembly, boundary: string, data: Unsteady): void {
  const { incident, system } = assembly;
  const trace = assembly.boundary(boundary, { mayBeInner: true });
  const points = nodesOf(trace);
  const sample = sampler(`The value on "${boundary}"`, data, points);
  const values = (time: number, out: Float64Array): void => {
    sample(time, out);
    if (!incident) return;
    for (let node = 0; node < out.length; node++) {
      out[node] -= finiteAt("The incident pulse", incident.at(points[node], time), points[node], time);
    }
  };
  system.fix(trace.unknowns, data === 0 && !incident ? undefined : values);
}

/** Adds ∫ c² g v dS, for a g that may depend on the normal. */
function addFlux(
  assembly: TransientAssembly,
  trace: Trace,
  flux: (point: Point, normal: Point, time: number) => number,
): void {
  const what = `The data on "${trace.name}"`;
  const samples = trace.quadrature().flatMap((rule) =>
    Array.from(rule.weights, (weight, index) => {
      const point = rule.point(index);
      const row = rule.values.subarray(index * rule.nodes.length, (index + 1) * rule.nodes.length);
      const unknowns = rule.nodes.filter((_, node) => row[node] !== 0).map((node) => trace.unknowns[node]);
      const factor = weight * assembly.mediumAt(point).speed ** 2;
      const weights = row.filter((value) => value !== 0).map((value) => factor * value);
      return { point, normal: rule.normal(index), unknowns, weights };
    }),
  );
  assembly.system.addForce({
    add(load, time) {
      for (let index = 0; index < samples.length; index++) {
        const { point, normal, unknowns, weights } = samples[index];
        const value = finiteAt(what, flux(point, normal, time), point, time);
        for (let node = 0; node < unknowns.length; node++) load[unknowns[node]] += weights[node] * value;
      }
    },
  });
}

function addLining(assembly: TransientAssembly, lining: Lining): void {
  const { trace, part, weight } = lining;
  addLocalBlock(assembly.system[part], [trace.unknowns], [[1]], trace.mass(weight));
  assembly.linings.push(lining);
}

/** A flow through a wall adds Uν U·∇u along the wall to what it owes: Lindquist, Giraldo and Neta (2010), (22). */
function addThroughFlow(assembly: TransientAssembly, trace: Trace): void {
  if (assembly.medium.flow === undefined) return;
  const flowAt = (point: Point): Point => assembly.mediumAt(point).flow;
  const through = (point: Point, normal: Point): number =>
    flowAt(point).reduce((sum, part, axis) => sum + part * normal[axis], 0);
  const isCrossed = (rule: FacetQuadrature): boolean =>
    Math.abs(through(rule.point(0), rule.normal(0))) > 1e-9 * assembly.mediumAt(rule.point(0)).speed;
  if (!trace.quadrature().some(isCrossed)) return;
  addLocalBlock(assembly.system.stiffness, [trace.unknowns], [[1]], trace.derivative(flowAt, through));
}

/** ∂u/∂ν + αu = g. */
export function addRobinWall(
  assembly: TransientAssembly,
  boundary: string,
  alpha: BoundaryData,
  data: Scalar | ((point: Point, normal: Point, time: number) => Scalar),
): void {
  const { incident } = assembly;
  const trace = assembly.boundary(boundary);
  const alphaAt = (point: Point, normal: Point): number =>
    realOf(typeof alpha === "function" ? alpha(point, normal) : alpha);
  const weight = (point: Point, normal: Point): number => assembly.mediumAt(point).speed ** 2 * alphaAt(point, normal);
  if (alpha !== 0) addLining(assembly, { trace, part: "stiffness", weight });
  addThroughFlow(assembly, trace);
  if (data === 0 && !incident) return;
  addFlux(assembly, trace, (point, normal, time) => {
    const given = realOf(typeof data === "function" ? data(point, normal, time) : data);
    if (!incident) return given;
    const rest = given - incident.slopeAt(point, normal, time);
    return alpha === 0 ? rest : rest - alphaAt(point, normal) * incident.at(point, time);
  });
}

/** ∂u/∂ν + (λ/c) ∂u/∂t = 0. */
export function addImpedanceWall(assembly: TransientAssembly, boundary: string, value: (point: Point) => Scalar): void {
  const { incident, endTime } = assembly;
  const trace = assembly.boundary(boundary);
  const weight = (point: Point): number => assembly.mediumAt(point).speed * realOf(value(point));
  addLining(assembly, { trace, part: "damping", weight });
  if (!incident) return;
  const gap = 1e-6 * endTime;
  addFlux(assembly, trace, (point, normal, time) => {
    const rate = (incident.at(point, time + gap) - incident.at(point, time - gap)) / (2 * gap);
    return -incident.slopeAt(point, normal, time) - (realOf(value(point)) * rate) / assembly.mediumAt(point).speed;
  });
}

/** The total field takes values that vary in time. */
export function drivenWall(boundary: string, value: Unsteady): Term {
  return { name: `drivenWall("${boundary}")`, transient: (assembly) => addDirichletWall(assembly, boundary, value) };
}

/** ∂u/∂ν of the total field takes values that vary in time, with ν the normal out of the mesh. */
export function drivenFlux(boundary: string, flux: (point: Point, normal: Point, time: number) => number): Term {
  return { name: `drivenFlux("${boundary}")`, transient: (assembly) => addRobinWall(assembly, boundary, 0, flux) };
}

/** The field on one boundary repeats that on another, which is a shifted copy of it with the same nodes. */
export function periodic(first: string, second: string): Term {
  return {
    name: `periodic("${first}", "${second}")`,
    transient(assembly) {
      const traces = [first, second].map((name) => assembly.boundary(name));
      const [ones, others] = traces.map((trace) => centred(nodesOf(trace)));
      const width = ones.reduce((most, point) => Math.max(most, Math.hypot(...point)), 0);
      const distance = (one: Point, other: Point): number => Math.hypot(...one.map((x, axis) => x - other[axis]));
      const sorted = others.map((point, node) => ({ node, key: keyOf(point) })).sort((a, b) => a.key - b.key);
      const order = ones.map((point, node) => ({ node, key: keyOf(point) })).sort((a, b) => a.key - b.key);
      order.forEach(({ node }, place) => {
        const nearby = sorted.length === order.length ? sorted.slice(Math.max(0, place - 4), place + 5) : [];
        const twin = nearby.find((other) => distance(ones[node], others[other.node]) <= 1e-7 * width);
        if (twin) {
          assembly.system.tie(traces[0].unknowns[node], traces[1].unknowns[twin.node]);
          return;
        }
        throw new InputError(
          "not-periodic",
          `The node of "${first}" at ${formatPoint(traces[0].point(node))} has no twin on "${second}". Periodic ` +
            "sides must be shifted copies of each other, and be meshed alike.",
        );
      });
    },
  };
}

/** The coordinate along a skew direction, by which the nodes of two periodic sides fall in the same order. */
const keyOf = (point: Point): number => point.reduce((sum, x, axis) => sum + x * Math.E ** (-0.9 * axis), 0);

function centred(points: readonly Point[]): Point[] {
  const centre = points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  return points.map((point) => point.map((x, axis) => x - centre[axis]));
}
