// The command is killed without warning, twice over, and resumed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { anechoic, inProject, scratchFolder } from "../support/scattering.ts";

const problems = {
  "a run in time": {
    kind: "transient",
    domain: { type: "rectangle", x: [0, 2], y: [0, 1] },
    initial: { u: "exp(-((x - 1)^2 + (y - 0.4)^2)/0.03)" },
    boundaries: { west: "open", east: "pml", south: "hard", north: "soft" },
    endTime: 8,
    tolerance: 1e-3,
    output: { probes: [[1.5, 0.2]], times: [1, 8], frames: 2 },
  },
  "a sweep of angles": {
    kind: "scattering",
    wavenumber: 4,
    obstacles: [{ shape: { type: "sphere", radius: 1 } }],
    sweep: { angles: { from: 0, to: 90, count: 24 } },
  },
};

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "base64")]));

test.each(Object.keys(problems))(
  "%s gives the same files, to the byte",
  async (name) => {
    const folder = scratchFolder();
    const [file, whole, out] = ["problem.json", "whole", "out"].map((own) => join(folder, own));
    writeFileSync(file, JSON.stringify(problems[name]));
    const checkpoint = join(out, "checkpoint.bin");
    const saved = () => (existsSync(checkpoint) ? readFileSync(checkpoint, "base64") : "");
    for (const flags of [[], ["--resume"]]) {
      const before = saved();
      const words = [inProject("packages/cli/bin/anechoic.js"), "run", file, "--out", out, "--checkpoint", "0.01"];
      const child = spawn(process.execPath, [...words, ...flags], { stdio: "ignore" });
      const ended = once(child, "exit");
      await vi
        .waitUntil(() => saved() !== before, { timeout: 60_000, interval: 5 })
        .finally(() => child.kill("SIGKILL"));
      expect(await ended).toEqual([null, "SIGKILL"]);
    }
    writeFileSync(join(out, ".checkpoint.bin.123.part"), "cut sho");
    expect(anechoic("run", file, "--out", out, "--resume").status).toBe(0);
    expect(anechoic("run", file, "--out", whole).status).toBe(0);
    expect(contentsOf(out)).toEqual(contentsOf(whole));
  },
  200_000,
);
