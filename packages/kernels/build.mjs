// Compiles each folder of assembly/ that has an index.ts into src/generated/, unless its sources are unchanged.
// Usage: node packages/kernels/build.mjs [family ...]. With KERNEL_NAMES=1, profiles show the functions' names.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const FLAGS = "-O3 --noAssert --runtime stub --importMemory --initialMemory 1 --maximumMemory 65535 --use abort=";
const NAMES = process.env.KERNEL_NAMES ? ["--debug"] : [];
const HEAP = "assembly/common/heap.ts";
/** The import of the memory, up to its limits. */
const MEMORY_IMPORT = "\x03env\x06memory\x02";

const read = (path) => (existsSync(path) ? readFileSync(path, "utf8") : "");
const camelCase = (name) => name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/** The text of all AssemblyScript under a folder. */
function sourcesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files
    .sort()
    .map((file) => read(`${folder}/${file}`))
    .join("\n");
}

/** Runs the family's generate.mjs, if it has one. */
async function generateSource(folder) {
  if (!existsSync(`${folder}/generate.mjs`)) return;
  const { default: generate } = await import(pathToFileURL(`${folder}/generate.mjs`));
  mkdirSync(`${folder}/generated`, { recursive: true });
  writeFileSync(`${folder}/generated/index.ts`, generate());
}

async function compile(entry, features) {
  const { main } = await import("assemblyscript/asc");
  let binary;
  const words = [entry, HEAP, "--outFile", "module.wasm", "--enable", features, ...FLAGS.split(" "), ...NAMES];
  const { error, stderr } = await main(words, {
    writeFile: (_, contents) => {
      binary = contents;
    },
  });
  if (error) throw new Error(`${entry} does not compile.\n${stderr}`);
  return Buffer.from(binary);
}

/** A `Binary` of src/family.ts. */
function literalOf(binary) {
  const sharedFlag = binary.indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length;
  return `{ sharedFlag: ${sharedFlag}, base64: "${binary.toString("base64")}" }`;
}

/** A kernel as JavaScript sees it: addresses are numbers, and a `bool` comes back as 0 or 1. */
function signatureOf(name, sources) {
  const match = sources.match(new RegExp(`export function ${name}\\(([^)]*)\\): (\\w+)`));
  if (!match) throw new Error(`The kernel ${name} must be an "export function" with a return type.`);
  const parameters = [...match[1].matchAll(/(\w+): (\w+)/g)].map(
    ([, parameter, type]) => `${parameter}: ${type === "bool" ? "boolean" : "number"}`,
  );
  return `  ${name}(${parameters.join(", ")}): ${match[2] === "void" ? "void" : "number"};`;
}

async function build(family) {
  const folder = `assembly/${family}`;
  await generateSource(folder);
  const borrowed = [...sourcesIn(folder).matchAll(/"\.\.\/([\w-]+)\//g)].map(([, other]) => other);
  const sources = [...new Set([family, "common", ...borrowed])].map((name) => sourcesIn(`assembly/${name}`)).join("");
  const hash = createHash("sha256")
    .update(sources)
    .update(read("build.mjs") + NAMES)
    .digest("hex");
  const target = `src/generated/${family}.ts`;
  if (read(target).includes(hash)) return;

  const plain = await compile(`${folder}/index.ts`, "simd,threads");
  const mayFuse = /common\/simd|RELAXED_SIMD/.test(sourcesIn(folder));
  const fused = mayFuse ? await compile(`${folder}/index.ts`, "simd,threads,relaxed-simd") : plain;
  const kernels = WebAssembly.Module.exports(new WebAssembly.Module(plain)).filter(
    ({ kind, name }) => kind === "function" && !read(HEAP).includes(`export function ${name}(`),
  );
  const value = `${camelCase(family)}Kernels`;
  const type = value[0].toUpperCase() + value.slice(1);
  const lines = [
    `// Built from ${folder}, whose hash is ${hash}.`,
    'import type { Family } from "../family.ts";',
    `/** The functions that ${folder}/index.ts exports. */`,
    `export interface ${type} {`,
    ...kernels.map(({ name }) => signatureOf(name, sources)),
    "}",
    `/** The compiled ${folder}, for a \`Workspace\`. */`,
    `export const ${value}: Family<${type}> = {`,
    `  plain: ${literalOf(plain)},`,
    ...(fused.equals(plain) ? [] : [`  fused: ${literalOf(fused)},`]),
    "};",
  ];
  writeFileSync(target, `${lines.join("\n")}\n`);
}

const families = readdirSync("assembly").filter((name) => existsSync(`assembly/${name}/index.ts`));
mkdirSync("src/generated", { recursive: true });
for (const family of process.argv.length > 2 ? process.argv.slice(2) : families) await build(family);
const built = families.filter((family) => existsSync(`src/generated/${family}.ts`));
writeFileSync("src/generated/index.ts", built.map((family) => `export * from "./${family}.ts";\n`).join(""));
