// Real PETSc and MUMPS on two ranks, against the embedded solver. docs/clusters.md says what to install.
import { spawn, spawnSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { dtn } from "@anechoic/dtn";
import { evolve, factorize, helmholtz, soundHard, soundSoft, spectralSpace, waveEquation } from "@anechoic/fem";
import { factor, type LinearSolver, SparseMatrix } from "@anechoic/linalg";
import { annulus, rectangle } from "@anechoic/mesh";
import { type PetscOptions, type PetscSolver, startPetsc } from "@anechoic/petsc";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { anechoic, inProject } from "../support/scattering.ts";

const apart = (values: ArrayLike<number>, others: ArrayLike<number>): number =>
  Math.max(...Array.from(values, (value, k) => Math.abs(value - others[k])));

/** A tridiagonal matrix, whose first and last diagonal entries are `end`. */
function chain(size: number, below: number, middle: number, above: number, end = middle): SparseMatrix {
  const entries = Array.from({ length: size }, (_, i) => [
    [i, i - 1, below],
    [i, i, i === 0 || i === size - 1 ? end : middle],
    [i, i + 1, above],
  ]);
  const inside = entries.flat().filter(([, column]) => column >= 0 && column < size);
  const [rowIndex, columnIndex, re] = [0, 1, 2].map((k) => inside.map((entry) => entry[k]));
  return SparseMatrix.fromTriplets({ rows: size, columns: size, rowIndex, columnIndex, re });
}

describe("two ranks", () => {
  let petsc: PetscSolver;
  beforeAll(async () => {
    petsc = await startPetsc({ ranks: 2 });
  }, 60_000);
  afterAll(() => petsc.close());

  test("agree on 40 incidences under a DtN map, which stays low-rank, from one factorization", async () => {
    const space = spectralSpace(annulus({ inner: 1, outer: 1.5, cells: [2, 30] }), { order: 8 });
    const terms = [helmholtz({ wavenumber: 12 }), soundSoft("inner"), dtn("outer", { modes: 30 })];
    const incidents = Array.from({ length: 40 }, (_, k) => ({ type: "plane", angle: k / 7 }) as const);
    const fields = async (solver?: LinearSolver): Promise<number[]> => {
      const problem = await factorize(space, terms, { solver });
      const solutions = await problem.solveAll(incidents).finally(() => problem.dispose());
      return solutions.flatMap((u) => [u.at([1.1, 0.2]), u.farField(2)]).flatMap(({ re, im }) => [re, im]);
    };
    const solver = { factor: vi.fn(petsc.factor) };
    expect(apart(await fields(solver), await fields())).toBeLessThan(1e-10);
    expect(solver.factor).toHaveBeenCalledOnce();
    expect(solver.factor.mock.calls[0][0].lowRank).toHaveLength(1);
  });

  test.each([0, 0.4])("agree on 50 Newmark steps in a flow of %d", async (speed) => {
    const space = spectralSpace(rectangle({ x: [0, 2], y: [0, 1], cells: [10, 5] }), { order: 6 });
    const terms = [
      waveEquation({ flow: [speed, 0] }),
      soundSoft("west"),
      soundSoft("east"),
      soundHard("south"),
      soundHard("north"),
    ];
    const history = async (solver?: LinearSolver): Promise<number[]> => {
      const initial = { u: ([x, y]: readonly number[]) => Math.exp(-30 * ((x - 1) ** 2 + (y - 0.4) ** 2)) };
      const output = {
        endTime: 1,
        times: [0.2, 0.6, 1],
        probes: [
          [1.2, 0.5],
          [0.5, 0.9],
        ],
      };
      const { probes } = await evolve(space, terms, {
        ...output,
        initial,
        scheme: { type: "newmark" },
        timeStep: 0.02,
        solver,
      });
      return probes.flatMap((row) => [...row]);
    };
    const solver = { factor: vi.fn(petsc.factor) };
    expect(apart(await history(solver), await history())).toBeLessThan(1e-10);
    expect(solver.factor).toHaveBeenCalledOnce();
  });

  test("hold several factorizations, of any size, that need pivots or have no symmetry", async () => {
    const matrices = [chain(1, 0, 2, 0), chain(200, 1, 0, 1), chain(301, -1, 0.1, 2 ** 0.01)];
    const all = await Promise.all(matrices.map((matrix) => factor(matrix, { solver: petsc })));
    for (const [k, matrix] of matrices.entries()) {
      const x = {
        re: new Float64Array(matrix.rows).map((_, i) => Math.sin(i)),
        im: new Float64Array(matrix.rows).fill(1),
      };
      const [found] = await all[k].solve([matrix.multiply(x)]);
      expect(Math.max(apart(found.re, x.re), apart(found.im, x.im))).toBeLessThan(1e-10);
    }
  });

  test("refuse a singular matrix, and go on", async () => {
    await expect(factor(chain(50, -1, 2, -1, 1), { solver: petsc })).rejects.toMatchObject({ code: "singular-matrix" });
    expect((await factor(chain(50, -1, 2, -1), { solver: petsc })).statistics.unknowns).toBe(50);
  });
});

test("the command gives the same result on two ranks", () => {
  const values = (...flags: string[]): number[] => {
    const { probes, farField } = JSON.parse(
      anechoic("run", inProject("examples/problems/kite.yaml"), "--json", ...flags).stdout,
    );
    return [...probes, ...farField].flat();
  };
  expect(
    apart(values("--solver", "petsc", "--ranks", "2", "--launcher", "mpirun --bind-to none"), values()),
  ).toBeLessThan(1e-10);
});

describe("no process is left behind", () => {
  /** A rank that mpirun has killed may take a moment longer to go than mpirun does. */
  const DYING = { timeout: 20_000, interval: 200 };

  /** Options whose processes can be told from all others by their environment, and a function that lists them. */
  function marked(): { options: PetscOptions; alive: (variable?: string) => number[] } {
    const mark = randomUUID();
    const alive = (variable = ""): number[] => {
      const { stdout } = spawnSync("sh", ["-c", `grep -ls ${mark} /proc/[0-9]*/environ`], { encoding: "utf8" });
      const files = stdout
        .split("\n")
        .filter((file) => file && (!variable || readFileSync(file, "latin1").includes(variable)));
      return files.map((file) => Number(file.split("/")[2]));
    };
    return { options: { ranks: 2, environment: { TEST_MARK: mark } }, alive };
  }

  test.each([0, 1])("when rank %i dies", async (rank) => {
    const { options, alive } = marked();
    const solver = await startPetsc(options);
    const factors = await factor(chain(50, -1, 2, -1), { solver });
    process.kill(alive(`OMPI_COMM_WORLD_RANK=${rank}`)[0], "SIGKILL");
    const ones = new Float64Array(50).fill(1);
    await expect(factors.solve([{ re: ones, im: ones }])).rejects.toMatchObject({ code: "rank-died" });
    await expect.poll(alive, DYING).toEqual([]);
  });

  test("when a factorization is aborted", async () => {
    const { options, alive } = marked();
    const solver = await startPetsc(options);
    const stop = new AbortController();
    const onProgress = ({ stage }: { stage: string }): void =>
      void (stage.startsWith("factoring") && stop.abort("enough"));
    await expect(factor(chain(50_000, -1, 2, -1), { solver, signal: stop.signal, onProgress })).rejects.toBe("enough");
    await expect.poll(alive, DYING).toEqual([]);
  });

  test.each(["", "setInterval(() => {}, 1000)"])(
    "when the program ends without closing, or is killed",
    async (stay) => {
      const { options, alive } = marked();
      const entry = JSON.stringify(inProject("packages/petsc/dist/index.js"));
      const program = `import(${entry}).then(async (p) => { await p.startPetsc(JSON.parse(process.argv[1])); console.log(); ${stay} })`;
      const child = spawn(process.execPath, ["-e", program, JSON.stringify(options)]);
      const ended = once(child, "exit");
      await once(child.stdout, "data");
      if (stay) child.kill("SIGKILL");
      await ended;
      await expect.poll(alive, DYING).toEqual([]);
    },
  );

  test("when PETSc has real numbers only, or Python has no petsc4py", async () => {
    const { options, alive } = marked();
    const builds = readdirSync("/usr/lib/petscdir").filter((name) => /^petsc\d/.test(name));
    const [real] = builds.flatMap((version) =>
      readdirSync(`/usr/lib/petscdir/${version}`).flatMap((name) =>
        name.endsWith("-real") ? `/usr/lib/petscdir/${version}/${name}` : [],
      ),
    );
    const startWith = (added: object): Promise<unknown> =>
      startPetsc({ ...options, environment: { ...options.environment, ...added } });
    await expect(startWith({ PETSC_DIR: real })).rejects.toThrow(/real numbers only/);
    await expect(startWith({ PETSC_DIR: "/usr/lib/petscdir/none" })).rejects.toThrow(/lacks a package.*apt install/);
    await expect.poll(alive, DYING).toEqual([]);
  });
});
