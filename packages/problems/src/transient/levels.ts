import { findCorners, type Mesh, measure, type Point } from "@anechoic/mesh";
import { gradeCorners } from "../scattering/corners.ts";
import type { Level } from "../scattering/level.ts";
import type { ScatteringWall } from "../scattering/problem.ts";
import { materialsOf } from "./materials.ts";
import type { Region } from "./region.ts";
import type { Survey } from "./survey.ts";

/** What the user has fixed. */
export interface Fixed {
  readonly tolerance: number;
  readonly order?: number;
  readonly size?: number;
}

/** The error of an output over that with which the data are interpolated: it falls as the waves spread. */
const SPREADING = 0.5;
const HIGHEST_FIRST_ORDER = 12;
const CORNER_ALLOWANCE = 4;
/** If the waves need fewer cells than this, the shapes of any obstacles need more. */
const FEW_CELLS = 300;

/** The highest order for which the stiffness has unrolled kernels. Above it a step costs several times as much. */
export const highestFastOrder = ({ rough }: Region): number => (rough.dimension === 3 ? 8 : 14);

/** In proportion to a level's unknowns times its steps, which shrink as the width over the square of the order. */
function workOf(level: Level, region: Region): number {
  const { dimension } = region.rough;
  return region.cellsAt(level) ** (1 + 1 / dimension) * level.order ** (dimension + 2);
}

/** The first level to try. Its accuracies are shares of the field's amplitude. */
export function firstLevel({ tolerance, order, size }: Fixed, survey: Survey, region: Region): Level {
  const accuracy = Math.min(1e-2, tolerance / (survey.amplitude || 1));
  const error = (accuracy * (survey.amplitude || 1)) / SPREADING;
  const level = { accuracy, pointAccuracy: accuracy, fineness: 1 };
  const widthFor = (trial: number): number => Math.min(survey.extent / 2, survey.cellWidth(trial, error));
  const highest = Math.min(HIGHEST_FIRST_ORDER, highestFastOrder(region) - 1);
  const forWaves = Math.min(highest, Math.round(4 - Math.log10(accuracy)));
  // Where shapes and not waves set the cells, a high order shortens the time step and gains digits that nobody asked for.
  const isSetByShapes = region.followsObstacles && measure(region.rough) < FEW_CELLS * widthFor(forWaves) ** 2;
  const usual = order ?? (isSetByShapes ? Math.min(forWaves, Math.round(1 - Math.log10(accuracy))) : forWaves);
  const { cellSize, keepsSize } = region;
  if (cellSize === undefined && size === undefined) {
    // Cells come in whole numbers, so those of the next order may fit the region with less waste.
    const orders = order === undefined && !isSetByShapes && usual < highest ? [usual, usual + 1] : [usual];
    const levels = orders.map((trial) => ({ ...level, order: trial, size: widthFor(trial) }));
    return levels.sort((a, b) => workOf(a, region) - workOf(b, region))[0];
  }
  // On cells that are given, or halves of those, a lower order may do; on cells that must stay, a higher one is needed.
  const halvings = cellSize && !keepsSize ? Math.max(0, Math.ceil(Math.log2(cellSize / (1.3 * widthFor(usual))))) : 0;
  const width = size ?? (cellSize as number) / 2 ** halvings;
  let lowest = order ?? 2;
  while (order === undefined && lowest < HIGHEST_FIRST_ORDER + 4 && survey.cellWidth(lowest, error) < width) lowest++;
  return { ...level, order: lowest, size: width };
}

/** The mesh of a level, graded toward the corners at which the field is singular. */
export function gradedMesh(region: Region, level: Level, probes: readonly Point[], extent: number): Mesh {
  const mesh = region.mesh(level);
  if (region.isSmooth || mesh.dimension !== 2) return mesh;
  const walls = new Map<string, ScatteringWall>();
  for (const [name, { type }] of region.walls) {
    if (type !== "periodic" && type !== "penetrable")
      walls.set(name, { type: type === "soft" || type === "dirichlet" ? "soft" : "hard" });
  }
  const sides = [
    ...region.opens.flatMap((open) => open.sides),
    ...[...region.walls.keys()].filter((name) => region.walls.get(name)?.type === "periodic"),
  ];
  const rightAngles = findCorners(mesh, [...sides, ...walls.keys()]).filter(
    ({ angle }) => Math.abs(angle - Math.PI / 2) < 1e-3,
  );
  const smooth = new Set(rightAngles.map(({ point }) => point.join()));
  // Each layer of cells shortens the time step fivefold, so corners are allowed more of the error than the rest is.
  const lenient = { ...level, accuracy: CORNER_ALLOWANCE * level.accuracy };
  return gradeCorners(mesh, new Map([...walls, ...materialsOf(region)]), lenient, probes, extent, (point) =>
    smooth.has(point.join()),
  );
}
