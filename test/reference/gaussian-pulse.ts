// The exact field of a Gaussian pulse in a straight guide or in the whole plane, by Fourier series. Waves have a finite
// speed, so a period along x, and for the plane a pair of walls, that the pulse has not yet reached change nothing.

/** (∂ₜ + flow ∂ₓ)²u − speed² ∇²u + dispersion² u = 0, from u = exp(−|x − center|²/width²) and ∂ₜu = 0. */
export interface GaussianPulse {
  readonly center: readonly number[];
  readonly width: number;
  readonly speed?: number;
  readonly dispersion?: number;
  readonly flow?: number;
  /** The y of two walls, at which the pulse starts out negligible. Without them there are none. */
  readonly walls?: readonly [number, number];
  readonly wall?: "hard" | "soft";
  /** The field is right up to this distance from the centre. */
  readonly reach: number;
}

/** The pulse and its spectrum are below 1e-15 beyond so many widths. */
const WIDTHS = 6;

const multiples = (step: number, most: number): number[] =>
  Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step);

/** The field at one time. It is fastest where many points share their x. */
export function pulseAt(pulse: GaussianPulse, time: number): (point: readonly number[]) => number {
  const { center, width, speed = 1, dispersion = 0, flow = 0, reach } = pulse;
  const period = (speed + Math.abs(flow)) * time + reach + WIDTHS * width;
  const [south, north] = pulse.walls ?? [center[1] - period / 2, center[1] + period / 2];
  const shape = pulse.wall === "soft" ? Math.sin : Math.cos;
  const [along, across] = [period / 2, north - south].map((span) => multiples(Math.PI / span, (2 * WIDTHS) / width));
  const spectrum = (k: number): number =>
    (k === 0 ? 1 : 2) * Math.sqrt(Math.PI) * width * Math.exp(-((k * width) ** 2) / 4);
  const modes = across.map((l) => {
    const share = (spectrum(l) * shape(l * (center[1] - south))) / ((north - south) * period);
    const frequencies = along.map((k) => Math.hypot(speed * k, speed * l, dispersion));
    return {
      even: along.map((k, at) => share * spectrum(k) * Math.cos(frequencies[at] * time)),
      odd: along.map(
        (k, at) => k && (share * spectrum(k) * k * flow * Math.sin(frequencies[at] * time)) / frequencies[at],
      ),
    };
  });
  const columns = new Map<number, number[]>();
  const column = (x: number): number[] => {
    const [cos, sin] = [Math.cos, Math.sin].map((wave) => along.map((k) => wave(k * (x - center[0] - flow * time))));
    return modes.map(({ even, odd }) => even.reduce((sum, part, at) => sum + part * cos[at] - odd[at] * sin[at], 0));
  };
  return ([x, y]) => {
    const key = Number(x.toFixed(13));
    const amplitudes = columns.get(key) ?? column(x);
    columns.set(key, amplitudes);
    return amplitudes.reduce((sum, amplitude, mode) => sum + amplitude * shape(across[mode] * (y - south)), 0);
  };
}
