// Checks that imports run down the floors of docs/architecture.md, through packages' entries, to declared dependencies.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

const FLOORS = [
  ["core"],
  ["math", "kernels"],
  ["linalg"],
  ["system", "mesh", "petsc"],
  ["time"],
  ["fem", "grid"],
  ["dtn", "ahoc", "higdon", "layers", "kirchhoff", "characteristic", "io", "plot", "study"],
  ["problems"],
  ["cli"],
];
const MAY_USE_NODE = ["cli", "petsc"];

const packages = fileURLToPath(new URL("../packages", import.meta.url));
const floorOf = (name) => FLOORS.findIndex((floor) => floor.includes(name));

/** What is wrong with one import, if anything. */
function faultOf(name, file, specifier, dependencies) {
  if (specifier.startsWith(".")) {
    const leaves = relative(join(packages, name, "src"), resolve(dirname(file), specifier)).startsWith("..");
    return leaves ? "leaves its package" : undefined;
  }
  if (specifier.startsWith("node:")) return MAY_USE_NODE.includes(name) ? undefined : "does not run in a browser";
  const parts = specifier.split("/");
  if (!dependencies.includes(parts.slice(0, specifier.startsWith("@") ? 2 : 1).join("/"))) {
    return "is not among the package's dependencies";
  }
  if (parts[0] !== "@anechoic") return undefined;
  if (!["", "internal"].includes(parts.slice(2).join("/"))) return "is not an entry of its package";
  return floorOf(parts[1]) < floorOf(name) ? undefined : "is not on a lower floor";
}

const umbrella = JSON.parse(readFileSync(join(packages, "../package.json"), "utf8")).dependencies;
const faults = [];
for (const name of readdirSync(packages)) {
  const manifest = join(packages, name, "package.json");
  if (!existsSync(manifest)) continue;
  if (floorOf(name) < 0) faults.push(`packages/${name} has no floor`);
  const { dependencies = {}, imports = {} } = JSON.parse(readFileSync(manifest, "utf8"));
  for (const [dependency, range] of Object.entries(dependencies)) {
    if (range.startsWith("workspace:") || name === "cli" || umbrella[dependency] === range) continue;
    faults.push(`The root package holds packages/${name}, so its dependencies need "${dependency}": "${range}"`);
  }
  const source = join(packages, name, "src");
  for (const entry of readdirSync(source, { recursive: true }).filter((path) => path.endsWith(".ts"))) {
    const file = join(source, entry);
    for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
      const fault = faultOf(name, file, imports[fileName]?.default ?? fileName, Object.keys(dependencies));
      if (fault) faults.push(`packages/${name}/src/${entry}: "${fileName}" ${fault}`);
    }
  }
}
console.log(faults.length > 0 ? faults.join("\n") : "Imports follow the floors.");
process.exitCode = faults.length > 0 ? 1 : 0;
