import { InputError, requireFinite, requireInteger, requirePositive, type Warning } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { factor, type SolverOptions } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complex, complexArray, polar, type Scalar } from "@anechoic/math";
import { type EllipticPolarGrid, formatPoint, type Point } from "@anechoic/mesh";
import { HarmonicSystem } from "@anechoic/system";
import { addMultipleDtn } from "@anechoic/system/internal";
import { type CurvilinearForm, Metrics, type Stencil } from "./metrics.ts";
import { CircleWave, projectCircle } from "./waves.ts";

/** An obstacle, with the grid between it and its circle. */
export interface GriddedObstacle {
  readonly grid: EllipticPolarGrid;
  /** `"soft"` by default. An impedance λ means ∂u/∂n + ikλu = 0 for the total field, with n into the fluid. */
  readonly condition?: "soft" | "hard" | { readonly type: "impedance"; readonly value: Scalar };
}

/** A plane wave that meets obstacles in disjoint circles. */
export interface GridScatteringProblem {
  readonly wavenumber: number;
  /** The default is a wave along x. */
  readonly incident?: { readonly type: "plane"; readonly angle?: number };
  readonly obstacles: readonly GriddedObstacle[];
  /** The refractive index, which must be 1 on and beyond the circles. */
  readonly index?: (point: Point) => Scalar;
  /** The highest angular order. By default it is some way past kR. It is lowered to what a circle's points resolve. */
  readonly modes?: number;
  /** The default is `"general"`. */
  readonly form?: "general" | "simplified";
}

/** What `scatterOnGrids` finds. */
export interface GridScatteringResult {
  /** The scattered field at the points of each grid. */
  readonly fields: readonly ComplexArray[];
  /** The scattered field on or beyond the circles. */
  at(point: Point): Complex;
  /** F of `u ~ F exp(ikr)/√r`. */
  farField(angle: number): Complex;
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
}

const FORMS: readonly string[] = ["general", "simplified"] satisfies CurvilinearForm[];

/** With fewer points to a wavelength, second-order differences leave hardly a digit. */
const LEAST_POINTS = 10;

/** The weights of ∂u/∂n and of u in a wall's condition. */
function wallWeights({ condition = "soft" }: GriddedObstacle, k: number): [number, Complex] {
  if (condition === "soft") return [0, complex(1)];
  if (condition === "hard") return [1, complex(0)];
  if (condition?.type === "impedance") return [1, complex(0, k).mul(condition.value)];
  throw new InputError("bad-value", 'The condition of an obstacle is "soft", "hard" or { type: "impedance", value }.');
}

/**
 * The rows of one grid, whose unknowns start at `first` and end with a ghost ring. The equation on the circle takes
 * the ghosts' rows, which leaves the circle's own to R ∂u/∂r dθ, as the multiple DtN map expects.
 */
function addGrid(
  { matrix }: HarmonicSystem<void>,
  load: ComplexArray,
  problem: GridScatteringProblem,
  obstacle: GriddedObstacle,
  first: number,
): void {
  const { wavenumber: k, incident: { angle = 0 } = {}, index, form = "general" } = problem;
  const { angles, rings, circle } = obstacle.grid;
  const [bySlope, byValue] = wallWeights(obstacle, k);
  const along = ([x, y]: Point): number => k * (x * Math.cos(angle) + y * Math.sin(angle));
  for (let at = 0; at < rings * angles; at++) {
    const [i, j] = [at % angles, Math.floor(at / angles)];
    const metrics = new Metrics(obstacle.grid, i, j);
    const wave = polar(1, along(metrics.point));
    const addRow = (row: number, scale: number, stencil: Stencil, diagonal: Complex, right: Complex): void => {
      for (const [di, dj, weight] of stencil) {
        matrix.addEntry(row, first + (j + dj) * angles + ((i + di + angles) % angles), scale * weight);
      }
      matrix.addEntry(row, first + at, diagonal.re, diagonal.im);
      [load.re[row], load.im[row]] = [right.re, right.im];
    };
    if (j === 0) {
      const right = wave.mul(byValue.add(complex(0, bySlope * along(metrics.normal)))).neg();
      addRow(first + at, bySlope, metrics.normalDerivative(), byValue, right);
      continue;
    }
    const n = complex(index?.(metrics.point) ?? 1);
    const square = n.mul(n).mul(k * k);
    const isOnCircle = j === rings - 1;
    addRow(
      first + at + (isOnCircle ? angles : 0),
      1,
      metrics.laplacian(form),
      square,
      square
        .sub(k * k)
        .mul(wave)
        .neg(),
    );
    if (!isOnCircle) continue;
    addRow(first + at, (2 * Math.PI * circle.radius) / angles, metrics.normalDerivative(), complex(0), complex(0));
    if (!(n.sub(1).abs() < 1e-9)) {
      throw new InputError(
        "medium-at-boundary",
        `The index is ${n} at ${formatPoint(metrics.point)}, on a circle. Enlarge it.`,
      );
    }
  }
}

function coarseness({ wavenumber, obstacles }: GridScatteringProblem, highest: readonly number[]): Warning[] {
  const warnings: Warning[] = [];
  obstacles.forEach(({ grid: { circle, angles } }, index) => {
    const phase = wavenumber * circle.radius;
    const place = `The circle about ${formatPoint(circle.center)}`;
    if (angles < LEAST_POINTS * phase) {
      const message = `${place} has ${(angles / phase).toPrecision(2)} points to a wavelength. Use more cells.`;
      warnings.push({ code: "too-few-points", message });
    }
    if (highest[index] >= phase) return;
    warnings.push({
      code: "too-few-modes",
      message: `${place} has orders up to ${highest[index]}, below kR. Keep more.`,
    });
  });
  return warnings;
}

/**
 * Scattering by several obstacles with the second-order differences of Acosta and Villamizar (2010), on a grid round
 * each, coupled by the multiple DtN map.
 */
export async function scatterOnGrids(
  problem: GridScatteringProblem,
  options: SolverOptions = {},
): Promise<GridScatteringResult> {
  const { obstacles, form = "general" } = problem;
  const k = complex(requirePositive("The wavenumber", problem.wavenumber));
  requireInteger("The number of obstacles", obstacles.length, 1);
  requireFinite("The angle of incidence", problem.incident?.angle ?? 0);
  if (!FORMS.includes(form))
    throw new InputError("bad-value", `There is no form "${form}". ${suggestName(form, FORMS)}`);
  const system = new HarmonicSystem<void>(0);
  const starts = obstacles.map(({ grid: { angles, rings } }, index) => {
    requireInteger("The number of rings of a grid", rings, 4);
    return system.addField(`grid ${index + 1}`, (rings + 1) * angles)[0];
  });
  const circles = obstacles.map(({ grid }, index) => {
    const phase = k.re * grid.circle.radius;
    const wanted = requireInteger("modes", problem.modes ?? Math.ceil(phase + 6 * Math.cbrt(phase) + 10), 0);
    return projectCircle(grid, starts[index], Math.min(wanted, Math.floor((grid.angles - 1) / 2)));
  });
  const read = addMultipleDtn(system, "outer", circles, k);
  const load = complexArray(system.size);
  for (const [index, obstacle] of obstacles.entries()) addGrid(system, load, problem, obstacle, starts[index]);

  const factors = await factor(system.matrix, options);
  const [values] = await factors.solve([load], options).finally(() => factors.dispose());
  const waves = read(values).map((amplitudes, index) => new CircleWave(circles[index], k, amplitudes));
  const sum = (part: (wave: CircleWave) => Complex): Complex =>
    waves.reduce((total, wave) => total.add(part(wave)), complex(0));
  return {
    fields: obstacles.map(({ grid }, index) => {
      const [re, im] = [values.re, values.im].map((part) => part.slice(starts[index], starts[index] + grid.x.length));
      return { re, im };
    }),
    at(point) {
      if (waves.every((wave) => wave.reaches(point))) return sum((wave) => wave.at(point));
      throw new InputError(
        "inside-circle",
        `${formatPoint(point)} is inside a circle, where the field is known at grid points.`,
      );
    },
    farField: (angle) => sum((wave) => wave.farField(angle)),
    unknowns: system.size,
    warnings: coarseness(
      problem,
      circles.map(({ highest }) => highest),
    ),
  };
}
