// Compiles the kernels and every package, and bundles the command. It needs no pnpm, so npm can run it on a git URL.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { bundle } from "./bundle.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const node = (...command) => execFileSync(process.execPath, command, { stdio: "inherit" });

node("packages/kernels/build.mjs");

rmSync("dist", { recursive: true, force: true });
node("node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json", "--noCheck");
cpSync("packages/petsc/src/worker.py", "dist/petsc/src/worker.py");
const names = readdirSync("dist");
for (const name of names) {
  rmSync(`packages/${name}/dist`, { recursive: true, force: true });
  cpSync(`dist/${name}/src`, `packages/${name}/dist`, { recursive: true });
}

await bundle(names);
cpSync("packages/petsc/src/worker.py", "packages/cli/dist/bundle/worker.py");

// dist/ is the package `anechoic`, which holds all the others. In it they import one another by path.
rmSync("dist/cli", { recursive: true });
for (const entry of readdirSync("dist", { recursive: true }).filter((path) => /\.(js|ts)$/.test(path))) {
  const file = join("dist", entry);
  const up = relative(dirname(file), "dist").replaceAll("\\", "/");
  writeFileSync(
    file,
    readFileSync(file, "utf8").replace(
      /(from |import\()"@anechoic\/(\w+)(?:\/(internal))?"/g,
      (_, lead, name, entry = "index") => `${lead}"${up}/${name}/src/${entry}.js"`,
    ),
  );
}
