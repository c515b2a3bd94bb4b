import { readGmsh } from "@anechoic/io";
import { gmshLimits } from "@anechoic/io/internal";
import { measure } from "@anechoic/mesh";
import { readInput } from "./files.ts";
import { printJson, printSummary, printWarnings } from "./terminal.ts";

const MEASURES = ["count", "length", "area", "volume"];

/** `anechoic mesh`. */
export async function describeMesh(file: string, flags: { readonly json?: boolean }): Promise<void> {
  const { mesh, warnings } = readGmsh(await readInput(file, gmshLimits.bytes), { name: file });
  const { dimension, cellCount: cells } = mesh;
  const groups = [
    ...[...mesh.boundaries.keys()].map((name) => ({
      name,
      dimension: dimension - 1,
      measure: measure(mesh, { boundary: name }),
    })),
    ...[...mesh.regions.keys()].map((name) => ({ name, dimension, measure: measure(mesh, { region: name }) })),
  ];
  printWarnings(warnings);
  if (flags.json) {
    printJson({ dimension, cells, measure: measure(mesh), groups, warnings });
    return;
  }
  printSummary([
    ["mesh", `${cells} cells in ${dimension} dimensions, ${MEASURES[dimension]} ${measure(mesh).toPrecision(11)}`],
    ...groups.map(
      (group) =>
        [
          `${group.dimension === dimension ? "region" : "boundary"} "${group.name}"`,
          `${MEASURES[group.dimension]} ${group.measure.toPrecision(11)}`,
        ] as const,
    ),
  ]);
}
