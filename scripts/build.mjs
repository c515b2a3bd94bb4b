// Compiles the kernels, then every package, and bundles the command.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { bundle } from "./bundle.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const node = (...command) => execFileSync(process.execPath, command, { stdio: "inherit" });

node("packages/kernels/build.mjs");

rmSync("dist", { recursive: true, force: true });
node("node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", "--noCheck");
cpSync("packages/petsc/src/worker.py", "dist/petsc/src/worker.py");
for (const name of readdirSync("dist")) {
  rmSync(`packages/${name}/dist`, { recursive: true, force: true });
  cpSync(`dist/${name}/src`, `packages/${name}/dist`, { recursive: true });
}

await bundle();
cpSync("packages/petsc/src/worker.py", "packages/cli/dist/bundle/worker.py");
