// The field that a disc scatters from a Gaussian plane pulse: its series at each frequency, summed by Fourier's integral.
import { complex, discSeries, type SeriesWall } from "@anechoic/math";

/** The incident field is exp(−((t − d·x/speed − delay)/width)²), and the disc is centred on the origin. */
export interface PulseOnDisc {
  readonly radius: number;
  readonly wall: SeriesWall;
  readonly angle: number;
  readonly delay: number;
  readonly width: number;
  readonly speed?: number;
}

/** The scattered field, by rows of times. The integral runs above the real axis, where it is smooth. */
export function pulseOnDisc(
  pulse: PulseOnDisc,
  times: readonly number[],
  probes: readonly (readonly number[])[],
): number[][] {
  const { radius, wall, angle, delay, width, speed = 1 } = pulse;
  const period = 5 * (Math.max(...times) + radius / speed + 6 * width);
  const [step, lift] = [(2 * Math.PI) / period, 25 / period];
  const values = times.map(() => probes.map(() => 0));
  for (let real = step / 2; real * width < 11; real += step) {
    const frequency = complex(real, lift);
    const series = discSeries({ wavenumber: frequency.div(speed), radius, wall, incident: { type: "plane", angle } });
    const amplitude = frequency
      .mul(frequency)
      .mul(-(width ** 2) / 4)
      .exp()
      .mul((width * step) / Math.sqrt(Math.PI));
    probes.forEach((probe, column) => {
      const part = series.at(probe).mul(amplitude);
      times.forEach((time, row) => {
        values[row][column] += part.mul(frequency.mul(complex(0, delay - time)).exp()).re;
      });
    });
  }
  return values;
}
