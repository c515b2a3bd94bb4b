// Loads the chunks that scripts/bundle.mjs makes. V8 ignores their stored bytecode unless it made that itself.
const { existsSync, readFileSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { pathToFileURL } = require("node:url");
const { setFlagsFromString } = require("node:v8");
const { Script } = require("node:vm");

// Node 20 has fused multiply-add for WebAssembly behind a flag. Later versions always have it.
if (process.versions.node.startsWith("20.")) {
  // A changed flag voids the bytecode of Node's own modules, so those that every run needs are loaded first.
  for (const name of ["fs/promises", "child_process", "perf_hooks"]) require(`node:${name}`);
  setFlagsFromString("--experimental-wasm-relaxed-simd");
}

const chunks = new Map();

function load(name) {
  if (!name.startsWith("./")) return require(name);
  const filename = join(__dirname, "../dist/bundle", name);
  if (!chunks.has(filename)) {
    const cachedData = existsSync(`${filename}.bytecode`) ? readFileSync(`${filename}.bytecode`) : undefined;
    const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
    const module = { exports: {} };
    script.runInThisContext()(module, load, pathToFileURL(filename).href);
    // Plain values are faster to call through than the getters that stand for live bindings.
    chunks.set(filename, { script, exports: { ...module.exports, __esModule: true } });
  }
  return chunks.get(filename).exports;
}

/** Stores the bytecode of all that has run so far. */
function saveBytecode() {
  for (const [filename, { script }] of chunks) writeFileSync(`${filename}.bytecode`, script.createCachedData());
}

module.exports = { load, saveBytecode };
