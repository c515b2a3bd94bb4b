// The recursion of the wave equation, put on each field of a system (Dea 2008, VI.19), with c the speed of sound
// plus the outward flow:
//
//   ∂ₜφ = ∂ₜφ₁ − c ∂ₙφ,    4 ∂ₜ²φ₁ = c² ∂τ²(2φ + φ₁ + φ₂),    4 ∂ₜ²φⱼ = c² ∂τ²(φⱼ₋₁ + 2φⱼ + φⱼ₊₁).
import { Expression, type Model, nextOf, type Side } from "@anechoic/grid/internal";

/**
 * Adds `count` levels to each field on a side: as rates, or else stepped by the symplectic Euler method. ∂ₙφ is then
 * taken at the new time, as in Higdon's formula: at the old one it reflects up to three times as much.
 */
export function addWaveLadders(model: Model, side: Side, count: number, isStepwise: boolean): void {
  const { stream, speed: fastest } = model.dynamics;
  const speed = stream ? stream.speed + side.outward * stream.velocity[side.axis] : fastest;
  const face = model.face(side);
  const curvature = (values: Expression): Expression =>
    Expression.sum(
      model.lines.map(({ axis }) => (axis === side.axis ? Expression.zero : model.secondDerivative(axis, values))),
    );
  for (const [index, field] of model.primary.entries()) {
    const [levels, velocities] = [0, 1].map(() => Array.from({ length: count }, () => model.addField(face)));
    const values = [model.values[index], ...levels.map(Expression.of), Expression.zero];
    const accelerations = levels.map((_, at) =>
      curvature(
        values[at]
          .plus(values[at + 1], 2)
          .plus(values[at + 2])
          .plus(values[0].plus(values[1], -1), Number(at === 0)),
      ).times(speed ** 2 / 4),
    );
    const rates = velocities.map(Expression.of);
    if (!isStepwise) {
      const leaving = model.derivative(side.axis, values[0]).times(-side.outward * speed);
      const change = leaving.plus(rates[0] ?? Expression.zero).plus(model.rateOf(field), -1);
      model.addRates([field, ...levels, ...velocities], [change.within(face), ...rates, ...accelerations]);
      continue;
    }
    model.updates.push((timeStep) => {
      const next = rates.map((rate, at) => rate.plus(accelerations[at], timeStep).stored(face));
      const ratio = speed * timeStep * model.metrics[side.axis][model.indexAt(side)];
      const inside = model.inward(side, [0, ratio], Expression.of(nextOf(field)));
      const value = values[0].plus(inside).plus(next[0] ?? Expression.zero, timeStep);
      return [
        { field, box: face, value: value.times(1 / (1 + ratio)) },
        ...levels.map((level, at) => ({ field: level, value: values[at + 1].plus(next[at], timeStep) })),
        ...velocities.map((velocity, at) => ({ field: velocity, value: next[at] })),
      ];
    });
  }
}
