import { InputError } from "@anechoic/core";
import { describe, expect, test } from "vitest";
import { complex, discSeries, hankel, polar, sphereSeries } from "../src/index.ts";
import { referenceData, relativeError } from "./support.ts";

const bodies = referenceData("mie").cases.filter((body) => !body.centres);
const toScalar = (value) => (Array.isArray(value) ? complex(value[0], value[1]) : value);

function wallOf(body) {
  if (body.boundary === "impedance") return { type: "impedance", value: toScalar(body.lambda) };
  if (body.boundary !== "penetrable") return body.boundary;
  return { type: "penetrable", index: toScalar(body.refractiveIndex), density: body.densityRatio };
}

test.each(bodies)("$id matches the reference", (body) => {
  const options = { wavenumber: body.k, radius: body.radius, wall: wallOf(body) };
  const angle = ((body.incidenceDegrees ?? 0) * Math.PI) / 180;
  const series =
    body.dimension === 2 ? discSeries({ ...options, incident: { type: "plane", angle } }) : sphereSeries(options);
  for (const row of [...body.near, ...(body.interiorTotal ?? [])]) {
    expect(
      series
        .at(row.slice(0, -2))
        .sub(complex(...row.slice(-2)))
        .abs(),
    ).toBeLessThan(1e-13);
  }
  for (const [degrees, re, im] of body.far) {
    const theta = (degrees * Math.PI) / 180;
    const direction = body.dimension === 2 ? theta : [Math.sin(theta), 0, Math.cos(theta)];
    expect(series.farField(direction).sub({ re, im }).abs()).toBeLessThan(1e-13);
  }
  expect(relativeError(series.crossSection, body.scatteringCrossSection)).toBeLessThan(1e-13);
});

const disc = {
  name: "disc",
  solve: discSeries,
  center: [0.3, -0.2],
  plane: { type: "plane", angle: Math.atan2(0.8, 0.6) },
  travel: [0.6, 0.8],
  side: [-0.28, 0.96],
  toDirection: ([x, y]) => Math.atan2(y, x),
  source: (k, r) => hankel(0, complex(k).mul(r)).mul(complex(0, 0.25)),
  sourceFarField: (k) => polar(1 / Math.sqrt(8 * Math.PI * k), Math.PI / 4),
};
const sphere = {
  name: "sphere",
  solve: sphereSeries,
  center: [0.3, -0.2, 0.1],
  plane: { type: "plane", direction: [2, 3, 6] },
  travel: [2 / 7, 3 / 7, 6 / 7],
  side: [2 / 3, -1 / 3, 2 / 3],
  toDirection: (vector) => vector,
  source: (k, r) =>
    complex(0, r)
      .mul(k)
      .exp()
      .div(4 * Math.PI * r),
  sourceFarField: () => complex(1 / (4 * Math.PI)),
};

describe.each([disc, sphere])("an off-centre $name", ({ solve, center, plane, travel, side, ...body }) => {
  const along = (direction, distance) => center.map((x, i) => x + distance * direction[i]);
  const planeWave = (k, point) => polar(1, k * point.reduce((sum, x, i) => sum + x * travel[i], 0));

  test.each([1e-3, 2.404825557695773, Math.PI, 3000])("cancels the incident field if soft, at k = %d", (wavenumber) => {
    const options = { wavenumber, radius: 1, center, wall: "soft" };
    const point = along(side, 1);
    const tolerance = 1e-14 * (10 + wavenumber);
    expect(
      relativeError(
        solve({ ...options, incident: plane })
          .at(point)
          .neg(),
        planeWave(wavenumber, point),
      ),
    ).toBeLessThan(tolerance);
    const position = along(travel, 1.05);
    const exact = body.source(wavenumber, Math.hypot(...point.map((x, i) => x - position[i])));
    const series = solve({ ...options, incident: { type: "point", position } });
    expect(series.at(point).add(exact).abs()).toBeLessThan(tolerance);
  });

  test("cancels a source in a lossy medium", () => {
    const wavenumber = complex(5, 1);
    const incident = { type: "point", position: along(side, 2) };
    const series = solve({ wavenumber, radius: 1, center, wall: "soft", incident });
    expect(relativeError(series.at(along(side, 1)).neg(), body.source(wavenumber, 1))).toBeLessThan(1e-13);
  });

  test.each([2.404825557695773, Math.PI, 500])("is invisible if it matches the fluid, at k = %d", (wavenumber) => {
    const series = solve({ wavenumber, radius: 1, center, wall: { type: "penetrable", index: 1 }, incident: plane });
    for (const point of [center, along(side, 0.6)]) {
      expect(relativeError(series.at(point), planeWave(wavenumber, point))).toBeLessThan(1e-14 * (10 + wavenumber));
    }
    expect(series.crossSection).toBeLessThan(1e-24);
  });

  test("obeys reciprocity between a source and a plane wave, if lossy inside", () => {
    const options = {
      wavenumber: 7,
      radius: 1,
      center,
      wall: { type: "penetrable", index: complex(1.5, 0.2), density: 2 },
    };
    const position = along(side, 1.7);
    const back = body.toDirection(travel.map((x) => -x));
    const far = solve({ ...options, incident: { type: "point", position } }).farField(back);
    const near = solve({ ...options, incident: plane }).at(position);
    expect(relativeError(far, near.mul(body.sourceFarField(7)))).toBeLessThan(1e-13);
  });

  test("refuses points and sources inside it, and bad sizes", () => {
    const options = { wavenumber: 1, radius: 1, center, wall: "hard" };
    expect(() => solve(options).at(center)).toThrow(InputError);
    expect(() => solve(options).at([5])).toThrow(InputError);
    for (const change of [
      { incident: { type: "point", position: center } },
      { radius: 0 },
      { wavenumber: -1 },
      { wall: "firm" },
    ]) {
      expect(() => solve({ ...options, ...change })).toThrow(InputError);
    }
  });
});
