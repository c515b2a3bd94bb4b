import { type Curve, Mesh, measure } from "@anechoic/mesh";

/** Where a piece of a curve is sampled, as shares of its parameter's range. */
const SHARES = Array.from({ length: 32 }, (_, index) => (index * Math.SQRT2) % 1);

function pointsOf({ pieces }: Curve): unknown {
  return pieces.map(({ at, knots, straight }) => {
    const [first, last] = [knots[0], knots[knots.length - 1]];
    return (straight ? [0, 1] : SHARES).map((share) => at(first + share * (last - first)));
  });
}

/** The measure tells meshes apart whose cells differ only in how they are curved. */
function partsOf(mesh: Mesh): unknown {
  const { vertices, corners, regions, boundaries } = mesh;
  return [vertices, corners, regions, boundaries, measure(mesh).toPrecision(11)];
}

/**
 * Text that tells a sweep from all others, and is the same in any build. Formulas are known by their text, curves and
 * meshes by their points, and a program's own functions by their source.
 */
export function identityText(identity: unknown): string {
  return JSON.stringify(identity, (_, value) => {
    if (typeof value === "function") return value.text ?? String(value);
    if (value instanceof Mesh) return partsOf(value);
    if (Array.isArray(value?.pieces)) return pointsOf(value);
    return value instanceof Map ? [...value] : ArrayBuffer.isView(value) ? String(value) : value;
  });
}
