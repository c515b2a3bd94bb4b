import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  type Curve,
  circle,
  curve,
  ellipse,
  type Mesh,
  measure,
  type Point,
  polygon,
  quadrangulate,
  refine,
  ring,
  segment,
  triangulate,
} from "../src/index.ts";
import {
  expectNear,
  expectSound,
  gap,
  magnitude,
  type Placement,
  placements,
  polygonArea,
  refusal,
  seeded,
  smallestAngle,
  uniform,
} from "./support.ts";

const { PI, cos, sin } = Math;
const sizes = fc.oneof(fc.constant(Infinity), magnitude(0.3, 3));
const points = fc.tuple(uniform(-1, 1), uniform(-1, 1));

function roundAt(place: Placement, center: Point, radius: number): Curve {
  return circle({ center: place.at(center), radius: radius * place.scale });
}

function polygonAt(place: Placement, corners: readonly Point[]): Curve {
  return polygon(corners.map((corner) => place.at(corner)));
}

/** Meshes the inside of a curve, the outside up to a circle, and both, and checks all three. */
function meshBothSides(
  place: Placement,
  shape: Curve,
  area: number,
  size: number,
  tolerance = place.tolerance,
): Mesh[] {
  const [wall, outer] = [shape, roundAt(place, [0, 0], 3)].map((curve, k) => ({ name: ["wall", "outer"][k], curve }));
  const { scale } = place;
  const inside = triangulate({ outer: wall, size: size * scale });
  const outside = triangulate({ outer, holes: [wall], size: size * scale });
  const both = triangulate({ outer, interfaces: [wall], size: size * scale });
  expectSound(inside, { area: area * scale ** 2, tolerance: tolerance / Math.min(1, area) });
  expectSound(outside, { area: (9 * PI - area) * scale ** 2, holes: 1, tolerance });
  expectSound(both, { area: 9 * PI * scale ** 2, tolerance });
  expectNear(measure(both, "wall"), area * scale ** 2, tolerance / Math.min(1, area));
  return [inside, outside, both];
}

/** Two sides of a polygon that cross, by trying every pair. */
function crossingOf(corners: readonly Point[]): [number, number] | undefined {
  const side = (a: Point, b: Point, c: Point): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  for (let i = 0; i < corners.length; i++) {
    for (let j = i + 2; j < corners.length; j++) {
      const [a, b, c, d] = [i, i + 1, j, j + 1].map((k) => corners[k % corners.length]);
      if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) * side(c, d, b) < 0) return [i, j];
    }
  }
  return undefined;
}

/** Reverses stretches of a polygon until no sides cross. What is left has spikes and narrow straits. */
function uncross(corners: readonly Point[]): readonly Point[] {
  const crossing = crossingOf(corners);
  if (!crossing) return corners;
  const [first, last] = [crossing[0] + 1, crossing[1] + 1];
  return uncross([...corners.slice(0, first), ...corners.slice(first, last).reverse(), ...corners.slice(last)]);
}

/** The curve r = 1 + Σ aₙ cos(nt + φₙ), and its area. */
const flowers = fc.array(fc.tuple(uniform(0, 0.17), uniform(0, 7)), { maxLength: 5, size: "max" }).map((waves) => ({
  area: PI * (1 + waves.reduce((sum, [amplitude]) => sum + amplitude ** 2 / 2, 0)),
  at: (t: number): Point => {
    const radius = waves.reduce((sum, [amplitude, phase], k) => sum + amplitude * cos((2 * k + 1) * t + phase), 1);
    return [radius * cos(t), radius * sin(t)];
  },
  waves,
}));

describe("triangulation, at any scale and place", () => {
  test("fills polygons with spikes and straits", () => {
    const polygons = fc.array(points, { minLength: 3, maxLength: 20, size: "max" }).map(uncross);
    const property = fc.property(placements(), polygons, sizes, (place, corners, size) => {
      meshBothSides(place, polygonAt(place, corners), polygonArea(corners), size);
    });
    fc.assert(property, seeded(8));
  });

  test("fills wedges as sharp as 1e-4 radians", () => {
    const property = fc.property(
      placements(1e4),
      magnitude(1e-4, 1),
      uniform(0.1, 1),
      sizes,
      (place, angle, leg, size) => {
        const corners = [
          [0, 0],
          [1, 0],
          [leg * cos(angle), leg * sin(angle)],
        ];
        meshBothSides(place, polygonAt(place, corners), polygonArea(corners), size);
      },
    );
    fc.assert(property, seeded(8));
  });

  test("keeps good angles in smooth curves, run either way at uneven speed", () => {
    const property = fc.property(placements(), flowers, fc.boolean(), sizes, (place, flower, backwards, size) => {
      const shape = curve((t) => place.at(flower.at((backwards ? -1 : 1) * (t + 0.6 * sin(t)))));
      for (const mesh of meshBothSides(place, shape, flower.area, size))
        expect(smallestAngle(mesh)).toBeGreaterThan(20);
    });
    fc.assert(property, seeded(4));
  });

  test("fills thin ellipses and plates", () => {
    const property = fc.property(placements(1e4), magnitude(5e-3, 0.3), sizes, (place, width, size) => {
      const { scale, angle } = place;
      const oval = ellipse({ center: place.at([0, 0]), semiAxes: [scale, width * scale], angle });
      meshBothSides(place, oval, PI * width, size);
      meshBothSides(
        place,
        polygonAt(place, [
          [0, 0],
          [1, 0],
          [1, width],
          [0, width],
        ]),
        width,
        size,
      );
    });
    fc.assert(property, seeded(2));
  });

  test.each<[string, (t: number) => Point, number]>([
    ["cardioid", (t) => [(1 - cos(t)) * cos(t), (1 - cos(t)) * sin(t)], 1.5 * PI],
    ["astroid", (t) => [cos(t) ** 3, sin(t) ** 3], (3 * PI) / 8],
    ["teardrop", (t) => [2 * sin(t / 2), -sin(t)], 8 / 3],
    ["lens", (t) => [cos(t), sin(t) * Math.abs(sin(t))], 8 / 3],
    ["diamond", (t) => [cos(t) * Math.abs(cos(t)), sin(t) * Math.abs(sin(t))], 2],
  ])("finds and fills the corners and cusps of the %s", (_, at, area) => {
    const property = fc.property(placements(1e3), uniform(0, 7), sizes, (place, phase, size) => {
      // Corners that are not given are found to about 11 digits.
      meshBothSides(
        place,
        curve((t) => place.at(at((t + phase) % (2 * PI)))),
        area,
        size,
        1e-10 + place.tolerance,
      );
    });
    fc.assert(property, seeded(1));
  });

  test("passes between bodies that all but touch", () => {
    const cases = fc.tuple(magnitude(1e-6, 0.1), magnitude(0.01, 0.5), uniform(0, 7), sizes);
    const property = fc.property(placements(1e3), cases, (place, [apart, radius, bearing, size]) => {
      const [x, y] = [cos(bearing), sin(bearing)];
      const spike = [
        [-(1 + apart) * x, -(1 + apart) * y],
        [-2 * x - 0.3 * y, -2 * y + 0.3 * x],
        [-2 * x, -2 * y],
      ];
      const reach = 1 + apart + radius;
      const holes = [
        roundAt(place, [0, 0], 1),
        roundAt(place, [reach * x, reach * y], radius),
        polygonAt(place, spike),
      ];
      const far = Math.max(2.1, reach + radius + apart);
      const mesh = triangulate({
        outer: { name: "outer", curve: roundAt(place, [0, 0], far) },
        holes: holes.map((curve) => ({ name: "wall", curve })),
        size: size * place.scale,
      });
      const area = PI * (far ** 2 - 1 - radius ** 2) - polygonArea(spike);
      expectSound(mesh, { area: area * place.scale ** 2, holes: 3, tolerance: place.tolerance });
    });
    fc.assert(property, seeded(2));
  });

  test("gives each of some nested coatings its own area", () => {
    const shrinkages = fc.array(magnitude(0.05, 0.99), { minLength: 1, maxLength: 4 });
    const property = fc.property(placements(1e3), shrinkages, sizes, (place, shares, size) => {
      const radii = [1];
      for (const share of shares) radii.push(radii[radii.length - 1] * (1 - share));
      const circles = radii.map((radius, k) => ({
        name: `${k}`,
        curve: roundAt(place, [0.4 * (1 - radius), 0], radius),
      }));
      const mesh = triangulate({ outer: circles[0], interfaces: circles.slice(1).reverse(), size: size * place.scale });
      expectSound(mesh, { area: PI * place.scale ** 2, tolerance: place.tolerance });
      for (let k = 1; k < radii.length; k++) {
        const area = PI * (radii[k] ** 2 - (radii[k + 1] ?? 0) ** 2);
        expectNear(measure(mesh, `${k}`), area * place.scale ** 2, (place.tolerance * radii[k]) / area);
      }
    });
    fc.assert(property, seeded(4));
  });

  test("keeps open lines that end on a wall, at any angle", () => {
    const property = fc.property(placements(1e4), uniform(0, 7), uniform(0.1, 3), sizes, (place, from, turn, size) => {
      const [a, b] = [from, from + turn].map((t) => [cos(t), sin(t)]);
      const interfaces = [
        { name: "chord", curve: segment(place.at(a), place.at(b)) },
        { name: "spur", curve: segment(place.at([-a[0], -a[1]]), place.at([0, 0])) },
      ];
      const outer = { name: "outer", curve: roundAt(place, [0, 0], 1) };
      const mesh = triangulate({ outer, interfaces, size: size * place.scale });
      expectSound(mesh, { area: PI * place.scale ** 2, tolerance: place.tolerance });
      expectNear(measure(mesh, "chord"), gap(a, b) * place.scale, 10 * place.tolerance);
      expectNear(measure(mesh, "spur"), place.scale, place.tolerance);
    });
    fc.assert(property, seeded(10));
  });

  test("stays sound when graded, refined and cut into quads", () => {
    const polygons = fc.array(points, { minLength: 3, maxLength: 7 }).map(uncross);
    const property = fc.property(placements(), polygons, fc.nat(12), (place, corners, layers) => {
      const mesh = triangulate({
        outer: { name: "outer", curve: roundAt(place, [0, 0], 1.5) },
        holes: [{ name: "wall", curve: polygonAt(place, corners) }],
        size: Infinity,
        grading: { layers },
      });
      const area = (2.25 * PI - polygonArea(corners)) * place.scale ** 2;
      for (const made of [mesh, refine(mesh), quadrangulate(mesh)]) {
        expectSound(made, { area, holes: 1, tolerance: place.tolerance });
      }
    });
    fc.assert(property, seeded(5));
  });
});

describe("shapes that cross", () => {
  test("a polygon is refused if, and only if, two of its sides cross", () => {
    const property = fc.property(placements(), fc.array(points, { minLength: 4, maxLength: 6 }), (place, corners) => {
      expect(refusal(() => polygonAt(place, corners))).toMatch(crossingOf(corners) ? /crosses or touches/ : /accepted/);
    });
    fc.assert(property, seeded(100));
  });

  test("two holes are refused if, and only if, they overlap or one holds the other", () => {
    const property = fc.property(placements(), points, magnitude(0.05, 1.2), (place, center, radius) => {
      const holes = [roundAt(place, [0, 0], 0.5), roundAt(place, center, radius)].map((curve) => ({
        name: "wall",
        curve,
      }));
      const outer = { name: "outer", curve: roundAt(place, [0, 0], 3) };
      const apart = gap(center, [0, 0]);
      const isNested = apart < Math.abs(radius - 0.5);
      const expected = apart > radius + 0.5 ? /accepted/ : isNested ? /is inside the wall/ : /cross or touch near/;
      expect(refusal(() => triangulate({ outer, holes, size: Infinity }))).toMatch(expected);
    });
    fc.assert(property, seeded(20));
  });

  test("circles that touch, or overlap ever so little, are refused", () => {
    const depths = fc.oneof(fc.constant(0), magnitude(1e-12, 1e-2));
    const property = fc.property(placements(), depths, uniform(0, 7), (place, depth, bearing) => {
      const hole = roundAt(place, [(2 + depth) * cos(bearing), (2 + depth) * sin(bearing)], 1);
      const domain = {
        outer: { name: "outer", curve: roundAt(place, [0, 0], 3) },
        holes: [{ name: "wall", curve: hole }],
      };
      expect(refusal(() => triangulate({ ...domain, size: Infinity }))).toMatch(/cross or touch near/);
    });
    fc.assert(property, seeded(4));
  });
});

describe("rings, at any scale and place", () => {
  const check = (place: Placement, inner: Curve, area: number, size: number): void => {
    const { scale, tolerance } = place;
    const mesh = ring({ inner, outer: { center: place.at([0, 0]), radius: 2 * scale }, size: size * scale });
    expectSound(mesh, { area: (4 * PI - area) * scale ** 2, holes: 1, tolerance });
    expectNear(measure(mesh, "outer"), 4 * PI * scale, tolerance);
  };

  test("surround smooth curves", () => {
    const property = fc.property(placements(), flowers, sizes, (place, flower, size) => {
      check(
        place,
        curve((t) => place.at(flower.at(t))),
        flower.area,
        size,
      );
    });
    fc.assert(property, seeded(4));
  });

  test("surround star-shaped polygons", () => {
    const rays = fc.array(fc.tuple(uniform(0.2, 1.9), uniform(0, 0.9)), { minLength: 4, maxLength: 9 });
    const property = fc.property(placements(), rays, sizes, (place, tips, size) => {
      const corners = tips.map(([radius, shift], k) => {
        const angle = (2 * PI * (k + shift)) / tips.length;
        return [radius * cos(angle), radius * sin(angle)];
      });
      check(place, polygonAt(place, corners), polygonArea(corners), size);
    });
    fc.assert(property, seeded(5));
  });
});
