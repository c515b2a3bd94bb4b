import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { discSeries } from "@anechoic/math";
import { expect, test } from "vitest";
import { anechoic, inProject, runFile, scratchFolder } from "../support/scattering.ts";

const problem = {
  kind: "scattering",
  obstacles: [{ shape: { type: "circle", radius: 1 }, condition: "hard" }],
  sweep: { wavenumbers: { from: 20, to: 2, count: 61 }, angles: [0, 45] },
};

test("threads, shards and a run that is stopped and resumed all give the same bits", async () => {
  const folder = scratchFolder();
  const [file, out] = ["sweep.json", "out"].map((name) => join(folder, name));
  writeFileSync(file, JSON.stringify(problem));
  const run = (...flags) => JSON.parse(anechoic("run", file, "--json", ...flags).stdout);
  const whole = run("--threads", "1");
  whole.wavenumbers.forEach((wavenumber, at) => {
    const [re, im] = whole.backscatter[at][1];
    const exact = discSeries({ wavenumber, radius: 1, wall: "hard", incident: { type: "plane", angle: 0 } });
    expect(exact.farField(Math.PI).sub({ re, im }).abs()).toBeLessThan(1e-6);
  });
  expect(run("--shard", "7/20").backscatter).toEqual([6, 26, 46].map((at) => whole.backscatter[at]));

  const words = [inProject("packages/cli/bin/anechoic.js"), "run", file, "--threads", "2", "--out", out];
  const child = spawn(process.execPath, words, { stdio: "ignore" });
  const ended = once(child, "exit");
  while (!existsSync(out)) await setTimeout(10);
  await setTimeout(300);
  child.kill("SIGINT");
  const [status] = await ended;
  // On a fast machine it may have finished first.
  expect([0, 130]).toContain(status);
  if (status === 130)
    run("--threads", "2", "--out", out, ...(existsSync(join(out, "checkpoint.bin")) ? ["--resume"] : []));
  expect(JSON.parse(readFileSync(join(out, "result.json"), "utf8"))).toEqual(whole);
});

test("a bad shard is refused", () => {
  expect(runFile(problem, "--shard", "0/4")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/count from 1/),
  });
  const { sweep, ...one } = { ...problem, wavenumber: 1 };
  expect(runFile(one, "--shard", "1/4")).toMatchObject({ status: 2, stderr: expect.stringMatching(/Only a sweep/) });
});
