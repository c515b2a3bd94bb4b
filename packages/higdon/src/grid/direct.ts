// Higdon's product, differenced as it stands (Dea 2008, IV.67; van Joolen, Neta and Givoli 2004, equation 22):
//
//   Π [(1 + rⱼ) − S_t − rⱼ S_n] uⁿ⁺¹ = 0,    rⱼ = Cⱼ Δt/Δx,
//
// where S_t steps back in time and S_n inward. The past is kept as running sums on the side, one for each level.
import { InputError, requireChoice, requireInteger, requirePositive } from "@anechoic/core";
import type { GridBoundary, Sides } from "@anechoic/grid";
import {
  type Assignment,
  type Dynamics,
  Expression,
  type Model,
  nextOf,
  realEigenvalues,
  type Side,
} from "@anechoic/grid/internal";
import { STEPWISE } from "./stepwise.ts";

/** See {@link gridHigdon}. */
export interface GridHigdonOptions {
  /** J, by default 3. Order 1 is Sommerfeld's condition. */
  readonly order?: number;
  /** In place of that, the speeds Cⱼ: for all sides, or by side. By default the medium's, or those of its modes in turn. */
  readonly speeds?: readonly number[] | Readonly<Record<string, readonly number[]>>;
  /** Whether the outward part of the mean flow is added to each speed, as by default. */
  readonly carried?: boolean;
  /** A rate that is added to each factor. A small one holds back the drift of high orders. */
  readonly damping?: number;
  /** Whose condition a corner takes: by default that of the side normal to x. */
  readonly corners?: "x" | "y";
}

/** Higher orders drift, and then blow up, in long runs. */
const HIGHEST_SAFE_ORDER = 3;
const HIGHEST_ORDER = 20;

function speedsOn(
  side: Side,
  { waves, stream, speed }: Dynamics,
  { order, speeds }: GridHigdonOptions,
): readonly number[] {
  const given = Array.isArray(speeds) ? speeds : (speeds as Record<string, number[]> | undefined)?.[side.name];
  const count = requireInteger(
    "The order of Higdon's condition",
    given?.length ?? order ?? HIGHEST_SAFE_ORDER,
    1,
    HIGHEST_ORDER,
  );
  const modes = (waves && realEigenvalues(waves.squaredSpeeds)?.map(Math.sqrt)) ?? [stream?.speed ?? speed];
  return given ?? Array.from({ length: count }, (_, at) => modes[at % modes.length]);
}

/** The product's weights by level and depth, for factors that reach `stride` levels and nodes. */
function expand(ratios: readonly number[], loss: number, stride: number): number[][] {
  const reach = Array.from({ length: stride * ratios.length + 1 }, (_, at) => at);
  return ratios.reduce(
    (weights, ratio) =>
      reach.map((level) =>
        reach.map(
          (depth) =>
            (1 + ratio + loss) * weights[level][depth] -
            (weights[level - stride]?.[depth] ?? 0) -
            ratio * (weights[level][depth - stride] ?? 0),
        ),
      ),
    reach.map((level) => reach.map((depth) => Number(level + depth === 0))),
  );
}

/** Adds the condition on one field at one side. */
function addCondition(model: Model, side: Side, index: number, speeds: readonly number[], damping: number): void {
  // Leapfrog on a first-order system is a wave equation on every other node and level.
  const stride = model.scheme.type === "leapfrog" && !model.dynamics.isSecondOrder ? 2 : 1;
  if (stride * speeds.length >= model.lines[side.axis].size / 2) {
    throw new InputError(
      "too-few-nodes",
      `Higdon's condition on the ${side.name} side reaches across half the grid. Lower its order.`,
    );
  }
  const [field, face] = [model.primary[index], model.face(side)];
  const sums = Array.from({ length: stride * speeds.length - 1 }, () => model.addField(face));
  model.updates.push((timeStep): Assignment[] => {
    const perSpeed = timeStep * model.metrics[side.axis][model.indexAt(side)];
    const [newest, ...older] = expand(
      speeds.map((speed) => speed * perSpeed),
      damping * stride * timeStep,
      stride,
    );
    const [past, ...kept] = older.map((weights, level) =>
      model.inward(side, weights, model.values[index]).plus(sums[level] ? Expression.of(sums[level]) : Expression.zero),
    );
    const inside = model.inward(side, newest.with(0, 0), Expression.of(nextOf(field)));
    return [
      { field, box: face, value: inside.plus(past).times(-1 / newest[0]) },
      ...sums.map((sum, level) => ({ field: sum, value: kept[level] })),
    ];
  });
}

function addSide(model: Model, side: Side, options: GridHigdonOptions): void {
  const { waves, stream, isSecondOrder, fields } = model.dynamics;
  const damping = options.damping ? requirePositive("The damping", options.damping) : 0;
  for (let index = 0; index < fields.length / (isSecondOrder ? 2 : 1); index++) {
    const flow =
      options.carried === false ? 0 : side.outward * ((waves?.streams[index] ?? stream?.velocity)?.[side.axis] ?? 0);
    const speeds = speedsOn(side, model.dynamics, options).map((speed) =>
      requirePositive(`A speed of Higdon's condition on the ${side.name} side, with the flow,`, speed + flow),
    );
    addCondition(model, side, index, speeds, damping);
  }
}

/**
 * Higdon's condition of any order on a grid, with no auxiliary equations and no need of corners. It takes central
 * differences of order 2 with leapfrog or Lax-Wendroff steps. The data must be zero on the nodes that it reaches.
 */
export function gridHigdon(sides: Sides, options: GridHigdonOptions = {}): GridBoundary {
  return {
    role: "boundary",
    name: "Higdon's condition",
    sides: [sides].flat(),
    plan(dynamics, ends) {
      if (dynamics.nonlinear)
        throw new InputError("unfit-boundary", `Higdon's condition cannot serve ${dynamics.name}. Use a layer.`);
      const names = ends.map(({ name }) => name);
      for (const name of Array.isArray(options.speeds) ? [] : Object.keys(options.speeds ?? {}))
        requireChoice("A side of Higdon's speeds", name, names);
      const order = Math.max(...ends.map((side) => speedsOn(side, dynamics, options).length));
      const lastOnCorners = ends.toSorted((a, b) => (options.corners === "y" ? a.axis - b.axis : b.axis - a.axis));
      return {
        isOpen: true,
        ...STEPWISE,
        clearance: order * (dynamics.isSecondOrder ? 1 : 2),
        write(model) {
          for (const side of lastOnCorners) addSide(model, side, options);
          if (order <= HIGHEST_SAFE_ORDER || options.damping) return;
          const message = `Higdon's condition of order ${order} is unstable in long runs. Keep to order 3, or add a damping.`;
          model.warnings.push({ code: "unstable-boundary", message });
        },
      };
    },
  };
}
