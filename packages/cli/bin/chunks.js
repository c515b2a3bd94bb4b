// Loads the chunks that scripts/bundle.mjs makes. V8 ignores their stored bytecode unless it made that itself.
const { closeSync, existsSync, fstatSync, openSync, readSync, writeFileSync } = require("node:fs");
const { sep } = require("node:path");
const { setFlagsFromString } = require("node:v8");
const { Script } = require("node:vm");

const FLAGS = [
  // Node 20 has fused multiply-add for WebAssembly behind a flag.
  "--experimental-wasm-relaxed-simd",
  // It lacks the quick middle compiler of later versions, and its slow one pays only on code that is really hot.
  "--interrupt-budget=400000",
  // Nobody minds a pause here, and marking in small parts starts long before the heap needs it.
  "--no-incremental-marking",
  // A short run is over before a larger nursery has repaid its fresh pages. src/terminal.ts undoes this in a long one.
  "--semi-space-growth-factor=1",
].join(" ");

// The workers of a sweep share the flags of their process.
const isTuned = process.versions.node.startsWith("20.") && process.argv[2] !== "sweep-worker";
if (isTuned) {
  // A changed flag voids the bytecode of Node's own modules, so those that every run needs are loaded first.
  void [process.stdout, performance, require("node:fs/promises")];
  setFlagsFromString(FLAGS);
}

const FOLDER = [__dirname, "..", "dist", "bundle", ""].join(sep);
const chunks = new Map();
let room = Buffer.allocUnsafeSlow(2 ** 20);

/** The bytes of a file, valid until the next is read: fresh memory costs more than the reading. */
function read(path) {
  const file = openSync(path);
  const { size } = fstatSync(file);
  if (size > room.length) room = Buffer.allocUnsafeSlow(size);
  const bytes = room.subarray(0, readSync(file, room, 0, size, 0));
  closeSync(file);
  return bytes;
}

const textOf = (name) => read(FOLDER + name).toString("latin1");

function load(name) {
  // Commander asks for this module, but only PETSc's launcher uses it.
  if (name === "node:child_process") return new Proxy({}, { get: (_, key) => require(name)[key] });
  if (!name.startsWith("./")) return require(name);
  const filename = FOLDER + name.slice(2);
  if (!chunks.has(filename)) {
    const source = textOf(name.slice(2));
    const cachedData = existsSync(`${filename}.bytecode`) ? read(`${filename}.bytecode`) : undefined;
    const chunk = { script: new Script(source, { filename, cachedData }), exports: {} };
    chunks.set(filename, chunk);
    chunk.script.runInThisContext()(chunk.exports, load, filename, textOf);
    // Plain values are faster to call through than the getters that stand for live bindings.
    chunk.exports = { ...chunk.exports };
  }
  return chunks.get(filename).exports;
}

/** Stores the bytecode of all that has run so far. */
function saveBytecode() {
  // It is marked with the flags, which must be those that a run starts with.
  if (isTuned) setFlagsFromString(FLAGS);
  for (const [filename, { script }] of chunks) writeFileSync(`${filename}.bytecode`, script.createCachedData());
}

module.exports = { load, saveBytecode };
