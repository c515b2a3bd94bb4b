// Bundles the command. Node takes longer to load and compile some hundred modules than to solve a small problem, so
// they become a few CommonJS chunks, each with the bytecode that V8 made of it during some small solves.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { build, transform } from "esbuild";

const FOLDER = "packages/cli/dist/bundle";

/** Problems that between them call the functions that most runs call. */
const WARM_UP = ["disc", "kite", "pulse-in-box", "pulse-in-guide"].map((name) => `examples/problems/${name}.yaml`);

/** Takes the names of the packages, which must be compiled. */
export async function bundle(names) {
  const { outputFiles } = await build({
    entryPoints: ["packages/cli/dist/main.js"],
    outdir: FOLDER,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    alias: Object.fromEntries(names.map((name) => [`@anechoic/${name}`, `./packages/${name}/dist/index.js`])),
    write: false,
  });
  mkdirSync(FOLDER, { recursive: true });
  for (const { path, text } of outputFiles) {
    const { code } = await transform(text, {
      format: "cjs",
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "url" },
      minifyWhitespace: true,
    });
    writeFileSync(path, `(function (module, require, url) {"use strict";${code}})`);
  }
  const warmUp = `
    const { load, saveBytecode } = require("./packages/cli/bin/chunks.js");
    process.on("exit", saveBytecode);
    load("./main.js");`;
  for (const file of WARM_UP) execFileSync(process.execPath, ["-e", warmUp, "run", file, "--json"], { stdio: "pipe" });
}
