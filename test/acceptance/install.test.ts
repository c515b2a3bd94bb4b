// Installs the project as its users do, outside the checkout, and then uses it by command and by import.
import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { inProject, scratchFolder } from "../support/scattering.ts";

const PNPM = readFileSync(inProject("scripts/setup.mjs"), "utf8").match(/pnpm@[\d.]+/)[0];
const tarballs = mkdtempSync(join(tmpdir(), "anechoic-tarballs-"));
const libraries = readdirSync(inProject("packages")).filter((name) => !["cli", "kernels"].includes(name));

// npm hands its settings down to the scripts that it runs, and the checkout's prefix is among them.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^npm_(config_local_prefix|package|lifecycle)/.test(key)),
);
const run = (cwd, command, ...words) =>
  promisify(execFile)(command, words, { cwd, env }).catch(({ stdout, stderr }) => expect.unreachable(stdout + stderr));

async function consumerOf(...packages) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  await run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...packages);
  return folder;
}

const packed = (pattern) => readdirSync(tarballs).flatMap((file) => (pattern.test(file) ? join(tarballs, file) : []));

const program = (scope) => `
${libraries.map((name) => `export * as ${name} from "${scope}/${name}";`).join("\n")}
import { InputError } from "${scope}/core";
import { type Complex, discSeries } from "${scope}/math";
import { circle } from "${scope}/mesh";
import { scatter } from "${scope}/problems";

const obstacles = [{ shape: circle({ radius: 1 }) }];
const { farField } = await scatter({ wavenumber: 5, obstacles, tolerance: 1e-8, output: { farField: [1] } });
const exact: Complex = discSeries({ wavenumber: 5, radius: 1, wall: "soft" }).farField(1);
// @ts-expect-error The types are not lost on the way.
const refusal = await scatter({ wavenumber: "five", obstacles }).catch((error: unknown) => error);
console.log(JSON.stringify({ error: farField[0].sub(exact).abs(), isTyped: refusal instanceof InputError }));
`;

async function expectUsable(folder, scope) {
  const { stdout } = await run(
    folder,
    "npx",
    "--no",
    "anechoic",
    "run",
    inProject("examples/problems/kite.yaml"),
    "--json",
    "--out",
    "out",
  );
  expect(JSON.parse(stdout).errorEstimate).toBeLessThan(1e-6);
  expect(existsSync(join(folder, "out/field.png"))).toBe(true);

  writeFileSync(join(folder, "main.ts"), program(scope));
  const flags = "--strict --module nodenext --target es2023 main.ts".split(" ");
  await run(folder, process.execPath, inProject("node_modules/typescript/bin/tsc"), ...flags);
  const { error, isTyped } = JSON.parse((await run(folder, process.execPath, "main.js")).stdout);
  expect(error).toBeLessThan(1e-8);
  expect(isTyped).toBe(true);
}

beforeAll(
  () => run(inProject(""), "npx", "--yes", PNPM, "--filter", "./packages/*", "pack", "--pack-destination", tarballs),
  300_000,
);
afterAll(() => rmSync(tarballs, { recursive: true }));

test("the packages install from their tarballs", async () => {
  await expectUsable(await consumerOf(...packed(/./)), "@anechoic");
});

test("the last commit installs from its git URL", async () => {
  await expectUsable(await consumerOf(`git+${pathToFileURL(inProject(""))}`), "anechoic");
});

test("meshing needs no solver", async () => {
  const folder = await consumerOf(...packed(/^anechoic-(core|math|mesh)-/));
  const script =
    'import { annulus, measure } from "@anechoic/mesh"; console.log(measure(annulus({ inner: 1, outer: 2, cells: [1, 8] })))';
  expect(Number((await run(folder, process.execPath, "--input-type=module", "-e", script)).stdout)).toBeCloseTo(
    3 * Math.PI,
    10,
  );
});
