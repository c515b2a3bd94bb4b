import { rectangle } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { propagate, runProblemFile, scatter, solveWaveguide } from "../src/index.ts";

const boundaries = { west: "port", east: "port", south: "hard", north: "hard" } as const;
const bend = { type: "bend", radius: 2, width: 0.1, angle: Math.PI / 2, legs: [0.3, 0.2] } as const;

test("a narrow bend delays a long wave by the length of its middle line, in a program as in a file", async () => {
  const { scatteringMatrix } = await solveWaveguide({ wavenumber: 1, domain: bend, boundaries, tolerance: 1e-4 });
  const through = scatteringMatrix[1][0];
  expect(Math.hypot(through.re - Math.cos(Math.PI + 0.5), through.im - Math.sin(Math.PI + 0.5))).toBeLessThan(1e-3);

  const file = { kind: "waveguide", wavenumber: 1, domain: { ...bend, angle: 90 }, boundaries, tolerance: 1e-4 };
  const { result } = await runProblemFile(JSON.stringify(file));
  expect(result.scatteringMatrix[1][0]).toEqual([through.re, through.im]);
});

test.each([
  [/^domain: .*two legs/, () => propagate({ domain: { ...bend, legs: 2 }, endTime: 1 })],
  [/^domain: .*"bend"/, () => solveWaveguide({ wavenumber: 1, domain: { type: "bent" }, boundaries })],
  [/^obstacles\[0\].shape: .*curve/, () => scatter({ wavenumber: 1, obstacles: [{ shape: { type: "circle" } }] })],
  [/not a mesh/, () => scatter({ wavenumber: 1, mesh: { mesh: rectangle({ x: [0, 1], y: [0, 1] }) } })],
  [/not a mesh/, () => propagate({ mesh: "guide.msh", endTime: 1 })],
])("a program's slip is refused with its place: %s", (message, call) => expect(call()).rejects.toThrow(message));
