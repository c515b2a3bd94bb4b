/** One discretization of a problem. Every parameter of the mesh and of the open boundary follows from these numbers. */
export interface Level {
  readonly order: number;
  /** The error allowed in an output. */
  readonly accuracy: number;
  /** The error allowed at a point of the mesh. It is larger where no output lies in the mesh. */
  readonly pointAccuracy: number;
  /** The width of a cell in the surrounding medium. */
  readonly size: number;
  /** What is left of the sizes that curvature and sources ask for: 1 at first. */
  readonly fineness: number;
  /** How many levels came before. Each keeps a mode more, or two could keep the same ones and hide what they lack. */
  readonly rung?: number;
}

/** Above this, smaller cells are cheaper than a higher order. */
export const HIGHEST_ORDER = 18;

const logFactorial = (n: number): number => (n < 2 ? 0 : Math.log(n) + logFactorial(n - 1));

/** The greatest kh at which polynomials follow exp(ikx) to an accuracy: their error is 2 (kh/4)^(p+1) / (p+1)!. */
export function phasePerCell(order: number, accuracy: number): number {
  const bound = 4 * Math.exp((Math.log(accuracy / 2) + logFactorial(order + 1)) / (order + 1));
  // With fewer than four nodes to a wavelength, errors do not yet fall steadily.
  return Math.min(bound, (Math.PI * order) / 2);
}

/**
 * The first level to try. The far field and the field beyond the mesh are averages of the solution, whose error is
 * about the square of that at a point, times the number of cells that a wave crosses. It crosses few of a thin ring.
 */
export function firstLevel(
  tolerance: number,
  wavenumber: number,
  extent: number,
  isPointwise: boolean,
  order?: number,
  isThin = false,
): Level {
  const accuracy = Math.min(tolerance, 1e-2) / 2;
  const phase = wavenumber * extent;
  const growth = 1 + (isThin ? Math.min(phase, 4) : phase);
  const pointAccuracy = isPointwise ? accuracy : Math.max(accuracy, Math.sqrt(accuracy / growth));
  const forGeometry = 2 + 1.2 * -Math.log10(pointAccuracy);
  const forWaves = Math.min(12, 2 + 2 * Math.log(1 + phase));
  const chosen = order ?? Math.min(HIGHEST_ORDER - 3, Math.ceil(Math.max(forGeometry, forWaves)));
  return {
    order: chosen,
    accuracy,
    pointAccuracy,
    size: phasePerCell(chosen, pointAccuracy) / wavenumber,
    fineness: 1,
  };
}

/** The level that does as well on cells of a given width, or on their halves: often at a lower order. */
export function onGivenCells(level: Level, width: number, wavenumber: number, order?: number): Level {
  const size = width / 2 ** Math.max(0, Math.ceil(Math.log2(width / level.size)));
  let lowest = level.order;
  while (lowest > 2 && phasePerCell(lowest - 1, level.pointAccuracy) >= wavenumber * size) lowest--;
  return { ...level, size, order: order ?? lowest };
}

/** The level that is `steps` orders higher. All other errors are made to fall faster than that of the elements. */
export function higherOrder(level: Level, steps: number): Level {
  return { ...tightened(level, 8 ** steps), order: level.order + steps };
}

/** The level whose cells are narrower by a factor. */
export function smallerCells(level: Level, factor: number): Level {
  const gain = Math.max(4, factor ** -Math.min(level.order + 1, 8));
  return { ...tightened(level, gain), size: level.size * factor, fineness: level.fineness * factor };
}

function tightened(level: Level, gain: number): Level {
  const { accuracy, pointAccuracy } = level;
  const pointGain = pointAccuracy > accuracy ? Math.sqrt(gain) : gain;
  return {
    ...level,
    rung: (level.rung ?? 0) + 1,
    accuracy: Math.max(1e-15, accuracy / gain),
    pointAccuracy: Math.max(1e-14, pointAccuracy / pointGain),
  };
}
