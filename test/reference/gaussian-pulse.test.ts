import { expect, test } from "vitest";
import { type GaussianPulse, pulseAt } from "./gaussian-pulse.ts";

const plane: GaussianPulse = { center: [0, 0], width: 8 ** -0.5, reach: 3 };
const guide: GaussianPulse = { ...plane, walls: [-2, 2], dispersion: 1 };
const stream: GaussianPulse = { ...guide, width: 10 ** -0.5, dispersion: 0.1 ** 0.5, flow: 0.1 };

// From the Hankel transform in the plane, and from the Riemann function of each mode in the guide.
test.each([
  [plane, 5, [0, 0], -0.002518988571],
  [{ ...plane, dispersion: 1 }, 5, [0, 0], 0.011406126582],
  [guide, 5, [2, 0], -0.09610036436],
  [guide, 50, [0, 0], -0.001425986708],
  [stream, 3, [0, 1], 0.069379512773],
  [stream, 3, [2, 0], -0.012410304445],
])("the series of a Gaussian pulse agrees with an integral, case %#", (pulse, time, point, value) => {
  expect(pulseAt(pulse, time)(point)).toBeCloseTo(value, 11);
});
