// Runs what the manual shows: every snippet, tutorial and sample problem, on the built packages.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { beforeAll, describe, expect, test } from "vitest";
import { inProject } from "../support/scattering.ts";

const filesIn = (folder, ending) =>
  readdirSync(inProject(folder), { recursive: true })
    .filter((name) => name.endsWith(ending) && !name.startsWith("api"))
    .map((name) => `${folder}/${name}`);

const pages = [
  "README.md",
  ...filesIn("docs", ".md"),
  ...readdirSync(inProject("packages")).map((name) => `packages/${name}/README.md`),
].filter((page) => existsSync(inProject(page)));

/** Each `ts` block is a whole program, and each `yaml` block with a kind is a whole problem. */
const snippets = pages.flatMap((page) =>
  [...readFileSync(inProject(page), "utf8").matchAll(/^```(ts|yaml)\n(.*?)^```$/gms)]
    .filter(([, language, text]) => language === "ts" || /^kind:/m.test(text))
    .map(([, language, text], index) => ({ name: `${page.replace(/\W/g, "-")}-${index + 1}.${language}`, text })),
);

/** Snippets run in a folder of their own, from which they see the project's meshes and examples. */
const folder = inProject("out/snippets");
const node = (...words) =>
  promisify(execFile)(process.execPath, words, { cwd: folder }).catch(({ stdout, stderr }) =>
    expect.unreachable(stdout + stderr),
  );

async function run(file) {
  if (file.endsWith(".ts")) return node("--import", "tsx", file);
  const { stdout } = await node(inProject("packages/cli/bin/anechoic.js"), "run", file, "--json");
  expect(JSON.parse(stdout).warnings).toEqual([]);
}

beforeAll(() => {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const name of ["meshes", "examples"]) symlinkSync(inProject(name), join(folder, name), "junction");
  for (const { name, text } of snippets) writeFileSync(join(folder, name), text);
  // Against the published types, so that the manual and the examples for users keep to what the API promises.
  const config = {
    extends: "../../tsconfig.json",
    include: ["*.ts", "../../examples/tutorials", "../../examples/playground/src"],
    compilerOptions: { noUnusedLocals: false, customConditions: [], skipLibCheck: false },
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
});

describe("the manual", () => {
  test("has snippets that type-check", () => node(inProject("node_modules/typescript/bin/tsc"), "-p", "."));

  test("shows three programs of at most 30 lines", () => {
    const programs = snippets.filter(({ name }) => name.startsWith("docs-programs"));
    expect(programs.map(({ text }) => text.trim().split("\n").length <= 30)).toEqual([true, true, true]);
  });

  test.each(snippets.map(({ name }) => name))("%s runs", run);

  test.each([...filesIn("examples/tutorials", ".ts"), ...filesIn("examples/problems", ".yaml")])("%s runs", (file) =>
    run(inProject(file)),
  );
});
