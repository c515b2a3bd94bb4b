import { InputError } from "@anechoic/core";
import type { HarmonicAssembly, Modes } from "@anechoic/fem";
import type { Point } from "@anechoic/mesh";
import type { QuadricBoundary } from "./quadric.ts";
import { dot } from "./quadric-fit.ts";

/** The wall in which a half boundary has its image. The field is even about a hard one and odd about a soft one. */
export type Mirror = "hard" | "soft";

function reflect(normal: Point, vector: Point, level = 0): Point {
  const height = dot(normal, vector) - level;
  return vector.map((x, i) => x - 2 * height * normal[i]);
}

/**
 * The modes of the whole boundary plus or minus their images, whose integrals over the half are those of the modes
 * over the whole. From now on an incident wave that lacks the symmetry is refused.
 */
export function foldModes(assembly: HarmonicAssembly, boundary: QuadricBoundary, mirror: Mirror, modes: Modes): Modes {
  if (mirror !== "hard" && mirror !== "soft")
    throw new InputError("bad-value", `A mirror must be "hard" or "soft", but is "${mirror}".`);
  const { trace, center } = boundary;
  const across = boundary.mirror as Point;
  const sign = mirror === "hard" ? 1 : -1;
  const imageOf = (point: Point): Point => reflect(across, point, dot(across, center));
  assembly.system.addLoad((_, wave) => {
    for (let node = 0; wave && node < trace.size; node += Math.ceil(trace.size / 7)) {
      const [own, image] = [wave.at(trace.point(node)), wave.at(imageOf(trace.point(node)))];
      if (own.sub(image.mul(sign)).abs() <= 1e-6 * own.abs() + 1e-12) continue;
      throw new InputError(
        "bad-incident",
        `"${trace.name}" stands on a ${mirror} mirror, so the incident wave must be ${sign > 0 ? "even" : "odd"} about it. Add the wave's reflection to it.`,
      );
    }
  });
  const images = new Float64Array(modes.count);
  return {
    count: modes.count,
    evaluate(point, normal, values) {
      modes.evaluate(point, normal, values);
      modes.evaluate(imageOf(point), reflect(across, normal), images);
      for (let mode = 0; mode < modes.count; mode++) values[mode] += sign * images[mode];
    },
  };
}
