// Builds the playground and uses it in Chromium. Screenshots go to out/playground.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { complex, discSeries } from "@anechoic/math";
import { type Browser, chromium, type Page } from "playwright-core";
import { build, type PreviewServer, preview } from "vite";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { boundaryIntegral } from "../reference/boundary-integral.ts";
import { pulseAt } from "../reference/gaussian-pulse.ts";
import { kite } from "../reference/shapes.ts";
import { inProject, radians, runFile } from "../support/scattering.ts";

const config = { root: inProject("examples/playground"), logLevel: "error", preview: { host: "127.0.0.1", port: 0 } };
const faults = [];
let server: PreviewServer;
let browser: Browser;
let page: Page;

const settled = (panel = "scattering") => page.waitForSelector(`#${panel}[aria-busy=false]`);
const shoot = (name) => page.screenshot({ path: inProject(`out/playground/${name}.png`) });
const fact = (name) => page.textContent(`dt:text-is("${name}") + dd`);

async function backscatter() {
  await settled();
  const [re, im] = (await fact("F(180°)"))
    .replace(/ ([+-]) /, " $1")
    .replace("i", "")
    .split(" ")
    .map(Number);
  return complex(re, im);
}

/** The colour at a point, given from the middle of a canvas in units of half its shorter side. */
const colourAt = (id, point) =>
  page.evaluate(
    async ([id, [x, y]]) => {
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      const canvas = document.getElementById(id);
      const half = Math.min(canvas.width, canvas.height) / 2;
      const gl = canvas.getContext("webgl2");
      const pixel = new Uint8Array(4);
      gl.readPixels(canvas.width / 2 + x * half, canvas.height / 2 + y * half, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      return [...pixel];
    },
    [id, point],
  );

/** Undoes the colour scale by its green, which falls steadily from the middle to either end. */
function levelOf([red, green, blue]) {
  const [middle, end] = red >= blue ? [96, 0] : [147, 48];
  const level = green > middle ? (247 - green) / (247 - middle) / 2 : 0.5 + (middle - green) / (middle - end) / 2;
  return red >= blue ? level : -level;
}

async function exported(button) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.click(button)]);
  const { status, stdout, stderr } = runFile(readFileSync(await download.path(), "utf8"), "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

beforeAll(async () => {
  await build(config);
  server = await preview(config);
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--enable-unsafe-swiftshader", "--disable-quic"] });
  page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(180_000);
  page.on("pageerror", (error) => faults.push(error.message));
  await page.goto(server.resolvedUrls.local[0]);
  await page.uncheck("#animate");
}, 300_000);

afterEach(() => expect(faults).toEqual([]));

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

test("turning the wave on a kite at k = 20 redraws it with the same factors", async () => {
  const exact = boundaryIntegral({ wavenumber: 20, obstacles: [{ shape: kite, wall: "soft" }] });
  const errorAt = async (degrees) =>
    (await backscatter()).sub(exact.scatter({ type: "plane", angle: radians(degrees) }).farField(Math.PI)).abs();
  await page.fill("#wavenumber", "20");
  expect(await errorAt(30)).toBeLessThan(1e-3);
  const [factored, before] = [await fact("Problems factored"), await colourAt("field", [0.8, 0.6])];
  await shoot("kite");
  const { x, y, width, height } = await page.locator("#field").boundingBox();
  await page.mouse.move(x + width / 2, y + height - 90);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height - 80);
  await page.mouse.up();
  expect(await errorAt(90)).toBeLessThan(1e-3);
  await page.fill("#angle", "200");
  expect(await errorAt(200)).toBeLessThan(1e-3);
  expect(await fact("Problems factored")).toBe(factored);
  expect(await colourAt("field", [0.8, 0.6])).not.toEqual(before);
  expect(
    complex(...(await exported("#export")).farField[2])
      .sub(await backscatter())
      .abs(),
  ).toBeLessThan(2e-3);
});

test("a dropped mesh is solved, and its pixels are the exact field inside the mesh and beyond", async () => {
  await page.fill("#wavenumber", "3");
  await page.setInputFiles("#files", inProject("meshes/annulus-tri4-v41.msh"));
  await page.waitForSelector('dd:text("140 cells")');
  const exact = discSeries({
    wavenumber: 3,
    radius: 1,
    wall: "soft",
    incident: { type: "plane", angle: radians(200) },
  });
  expect((await backscatter()).sub(exact.farField(Math.PI)).abs()).toBeLessThan(1e-3);
  // The view is 1.7 times as wide as the mesh, whose radius is 2.
  for (const [x, y] of [
    [1.3, 0.4],
    [-0.5, 1.6],
    [2.6, 1],
    [0.3, -3],
  ]) {
    const total = exact.at([x, y]).re + Math.cos(3 * (x * Math.cos(radians(200)) + y * Math.sin(radians(200))));
    expect(Math.abs(2 * levelOf(await colourAt("field", [x / 3.4, y / 3.4])) - total)).toBeLessThan(0.08);
  }
  expect(await colourAt("field", [0, 0])).toEqual([43, 51, 66, 255]);
  await page.check("#mesh");
  await shoot("mesh");
});

test("a bad problem file is explained, and a long solve can be cancelled", async () => {
  const open = (text) =>
    page.setInputFiles("#files", { name: "mine.yaml", mimeType: "text/yaml", buffer: Buffer.from(text) });
  const disc = "kind: scattering\nobstacles: [{shape: {type: circle, radius: 1}, condition: penetrable}]";
  await open(`${disc}\nwavenumbr: 2`);
  await page.waitForSelector('#scattering-status:has-text("Did you mean")');
  await open(`${disc}\nwavenumber: 150`);
  await page.click("#scattering-cancel");
  expect(await page.textContent("#scattering-status")).toBe("Cancelled.");
  await open(`${disc}\nwavenumber: 4\ntolerance: 0.001`);
  await page.waitForSelector('dt:text-is("Problems factored") + dd:text-is("1")');
  // A body that is the same as the fluid scatters nothing.
  expect((await backscatter()).abs()).toBeLessThan(1e-9);
});

test("a drawn obstacle is solved", async () => {
  await page.selectOption("#preset", "Disc");
  await settled();
  await page.click("#draw");
  const { x, y, width, height } = await page.locator("#field").boundingBox();
  for (let step = 0; step <= 24; step++) {
    const [angle, r] = [(step * Math.PI) / 12, 90 + 25 * Math.cos((step * Math.PI) / 4)];
    await page.mouse.move(x + width / 2 + 120 + r * Math.cos(angle), y + height / 2 + r * Math.sin(angle));
    if (step === 0) await page.mouse.down();
  }
  await page.mouse.up();
  expect(
    complex(...(await exported("#export")).farField[2])
      .sub(await backscatter())
      .abs(),
  ).toBeLessThan(2e-3);
  expect(await page.inputValue("#preset")).toBe("Your own");
  await shoot("drawn");
});

test("a pulse comes back from Sommerfeld's ends, and not from complete radiation conditions", async () => {
  await page.click("#show-guide");
  await settled("guide");
  await page.fill("#time", "90");
  const guide = { center: [1.2, 0.35], width: Math.sqrt(0.02), dispersion: 1, walls: [0, 1], wall: "hard", reach: 2 };
  const exact = pulseAt(guide, 4.5);
  const errorOf = async (side) => {
    const misses = [];
    for (const [x, y] of [
      [0.2, 0.2],
      [1, 0.7],
      [2, 0.4],
      [2.8, 0.8],
    ]) {
      misses.push(Math.abs(levelOf(await colourAt(`guide-${side}`, [2 * x - 3, 2 * y - 1])) / 8 - exact([x, y])));
    }
    return Math.max(...misses);
  };
  await shoot("guide");
  expect(await errorOf(1)).toBeLessThan(4e-3);
  expect(await errorOf(0)).toBeGreaterThan(1e-2);
  const reported = async (side) => Number(await page.textContent(`#error-${side}`));
  expect(await reported(1)).toBeLessThan(1e-4);
  expect(await reported(0)).toBeGreaterThan(1e-3);
  expect(Math.abs((await exported("#export-1")).probes[3][0] - pulseAt(guide, 4)([2.5, 0.25]))).toBeLessThan(1e-4);
});
