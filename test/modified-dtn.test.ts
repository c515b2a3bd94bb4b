import { baylissTurkel, groteKeller, radialCondition } from "@anechoic/ahoc";
import { dtn } from "@anechoic/dtn";
import { axisymmetricSpace, dirichlet, helmholtz, lagrangeSpace, solve, soundSoft } from "@anechoic/fem";
import { polar } from "@anechoic/math";
import { annulus, meridianShell, scale, shell } from "@anechoic/mesh";
import { checkBoundary } from "@anechoic/study";
import { expect, test } from "vitest";

const ring = lagrangeSpace(annulus({ inner: 0.5, outer: 1, cells: [1, 12] }), { order: 9 });
const equation = helmholtz({ wavenumber: 3 });

async function onDisc(open) {
  return (await solve(ring, [equation, soundSoft("inner"), open], { incident: { type: "plane" } })).at([0.6, 0.7]);
}

test.each([2, 3, 6])("B%i from the radial equation is the local condition of that name", async (order) => {
  const own = await onDisc(dtn("outer", { modes: -1, modifier: { order } }));
  expect(own.sub(await onDisc(baylissTurkel("outer", { order }))).abs()).toBeLessThan(1e-9);
});

test("a local term modifies the map: the kept modes are exact, and the others get the term", async () => {
  const exact = await onDisc(dtn("outer"));
  const errorOf = async (modes, modifier) => (await onDisc(dtn("outer", { modes, modifier }))).sub(exact).abs();
  expect(await errorOf(16, groteKeller("outer", { order: 1 }))).toBeLessThan(1e-9);
  expect(await errorOf(2, groteKeller("outer"))).toBeLessThan((await errorOf(2, "none")) / 5);
  expect(await errorOf(2, baylissTurkel("outer", { order: 3 }))).toBeCloseTo(await errorOf(2, { order: 3 }), 9);
});

test("B₂ on a spheroid of solid cells has the symbol of (4.54), round the axis too", async () => {
  const space = lagrangeSpace(scale(shell({ inner: 0.9, outer: 1, cells: [1, 2] }), [1, 1, 1.3]), { order: 2 });
  const term = dtn("outer", { modes: -1, modifier: "second-order" });
  expect((await checkBoundary(space, term, { wavenumber: 2, tolerance: 2e-2 })).faults).toEqual([]);
});

test("a radial derivative lets a source's field out through a boundary that is no sphere", async () => {
  const mesh = meridianShell({ inner: 0.5, outer: ([cos]) => 1.2 + 0.3 * cos ** 3, cells: [2, 8], center: [1, 0] });
  const space = axisymmetricSpace(mesh, { order: 8 });
  const exact = ([x, y]) => polar(1 / Math.hypot(x - 1, y), 3 * Math.hypot(x - 1, y));
  const open = radialCondition("outer", { center: [1, 0] });
  expect((await solve(space, [equation, dirichlet("inner", exact), open])).norm({ minus: exact })).toBeLessThan(1e-6);
  expect((await checkBoundary(space, open, { wavenumber: 3 })).faults).toEqual([]);
  await expect(solve(space, [equation, radialCondition("outer", { center: [5, 0] })])).rejects.toThrow(
    /Move the centre/,
  );
});
