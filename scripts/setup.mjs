// Installs and builds whatever is missing or stale. Needs only Node and npm.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PNPM = "pnpm@10.34.9";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (["node_modules", "dist", "generated", "test"].includes(entry.name)) return [];
    return entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)];
  });
}

/** Runs the command unless `stamp` shows that it has run on these very inputs. Standard output is left to the caller. */
function refresh(stamp, inputs, command) {
  const hash = createHash("sha256");
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  execSync(command, { stdio: ["ignore", 2, 2], env: { ...process.env, CI: "true" } });
  writeFileSync(stamp, digest);
}

refresh("node_modules/.installed", ["pnpm-lock.yaml"], `npx --yes ${PNPM} install --frozen-lockfile --ignore-scripts`);
refresh(
  "dist/.built",
  ["pnpm-lock.yaml", ...filesUnder("packages"), ...filesUnder("scripts")],
  "node scripts/build.mjs",
);
