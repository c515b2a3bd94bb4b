// Bundles the command. Node takes longer to load and compile some hundred modules than to solve a small problem, so
// they become CommonJS chunks, each with the bytecode that V8 made of it during some small solves.
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { build } from "rolldown";

/** Problems that between them call the functions that most runs call. */
const WARM_UP = ["disc", "kite", "pulse-in-box", "pulse-in-guide"].map((name) => `examples/problems/${name}.yaml`);

/** V8 keeps a source of one-byte characters in half the room. */
const ascii = {
  name: "ascii",
  generateBundle(_, chunks) {
    const spell = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    for (const chunk of Object.values(chunks)) chunk.code &&= chunk.code.replace(/[\x80-\uffff]/g, spell);
  },
};

/** Each WebAssembly binary goes into a file of its own, which is read only if that one is compiled. */
const binaries = {
  name: "binaries",
  transform: {
    filter: { id: /kernels[\\/]src[\\/]generated/ },
    handler(code) {
      return code.replace(/base64: "(.*?)"/g, (_, source) => {
        const name = this.getFileName(this.emitFile({ type: "asset", name: "kernels.txt", source }));
        return `get base64() { return binaryText("${name}"); }`;
      });
    },
  },
};

/** Takes the names of the packages. Their kernels must be compiled. */
export async function bundle(names) {
  const sources = names.flatMap((name) => [
    [`@anechoic/${name}/internal`, resolve(`packages/${name}/src/internal.ts`)],
    [`@anechoic/${name}`, resolve(`packages/${name}/src/index.ts`)],
  ]);
  await build({
    input: "packages/cli/src/main.ts",
    platform: "node",
    resolve: { alias: Object.fromEntries(sources), mainFields: ["module", "main"] },
    plugins: [binaries, ascii],
    onLog: (level, log, handle) => log.code === "INEFFECTIVE_CHUNK_OPTIMIZATION" || handle(level, log),
    output: {
      dir: "packages/cli/dist/bundle",
      format: "cjs",
      strict: true,
      dynamicImportInCjs: false,
      minify: { compress: false, mangle: false },
      postBanner: "(function (exports, require, __filename, binaryText) {",
      postFooter: "})",
    },
  });
  const warmUp = `
    const { load, saveBytecode } = require("./packages/cli/bin/chunks.js");
    process.on("exit", saveBytecode);
    load("./main.js");`;
  for (const file of WARM_UP) execFileSync(process.execPath, ["-e", warmUp, "run", file, "--json"], { stdio: "pipe" });
}
