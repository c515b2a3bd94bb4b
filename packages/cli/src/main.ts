import { AnechoicError, InputError } from "@anechoic/core";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { causeOf } from "./files.ts";
import { printable } from "./terminal.ts";

const EXIT = { fault: 1, badInput: 2, numerical: 3, interrupted: 130 };

function wholeNumber(word: string): number {
  if (/^[1-9]\d*$/.test(word)) return Number(word);
  throw new InvalidArgumentError("It must be a whole number, 1 or more.");
}

function positiveNumber(word: string): number {
  if (Number(word) > 0) return Number(word);
  throw new InvalidArgumentError("It must be a number above 0.");
}

function shard(word: string): { index: number; count: number } {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(word) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("It must be like 2/8, which is the second of eight parts. They count from 1.");
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code === "EPIPE") return;
  console.error(`error: Cannot write the standard output: ${causeOf(error)}.`);
  process.exitCode = EXIT.numerical;
});

// Once nothing is left to do or to write, this spares Node taking its heap apart.
process.once("beforeExit", () => process.exit());

// Each command loads its code only when it runs: start-up is most of a small solve.
const program = new Command("anechoic")
  .description("Waves on unbounded domains, to a stated tolerance.")
  .version("0.1.0")
  .addHelpText("after", "\nExit status: 0 solved; 2 bad input; 3 numerical failure or tolerance not met.")
  .exitOverride();

program
  .command("run")
  .description("solve a YAML or JSON problem file")
  .argument("<file>")
  .option("--json", "print one JSON object in place of the summary")
  .option("--out <folder>", "write the result, pictures, tables and VTK files there")
  .option("--resume", "go on from the checkpoint that a stopped run left under --out")
  .option("--checkpoint <seconds>", "the time between checkpoints under --out (default: 5)", positiveNumber)
  .option("--threads <count>", "the most threads to use (default: one for each core, up to 8)", wholeNumber)
  .option("--shard <i/n>", "do only part i of n of a sweep, for a job array", shard)
  .addOption(new Option("--solver <name>", "the linear solver").choices(["embedded", "petsc"]))
  .option("--ranks <count>", "the number of MPI processes of PETSc", wholeNumber)
  .option("--launcher <command>", 'what starts them, such as "srun --mpi=pmix" (default: mpirun)')
  .option("--python <program>", "a Python that has petsc4py and mpi4py")
  .option("--host <address>", "this machine's address, if the first rank runs on another")
  .action(async (file, flags) => (await import("./run.ts")).run(file, flags));

program
  .command("compare")
  .description("solve a problem under each open boundary that fits it: error, unknowns and time")
  .argument("<file>")
  .option("--json", "print one JSON object in place of the table")
  .option("--out <folder>", "write the table, and charts of error against cost, there")
  .option("--threads <count>", "the most threads to use (default: one for each core, up to 8)", wholeNumber)
  .action(async (file, flags) => (await import("./compare.ts")).compare(file, flags));

program
  .command("mesh")
  .description("read and check a Gmsh mesh")
  .argument("<file>")
  .option("--json", "print one JSON object in place of the summary")
  .action(async (file, flags) => (await import("./mesh.ts")).describeMesh(file, flags));

program
  .command("init")
  .description("write a commented problem file, and its schema for editors")
  .argument("[file]", "", "problem.yaml")
  .option("--kind <kind>", "scattering, waveguide, transient, flow or kirchhoff", "scattering")
  .action(async (file, flags) => (await import("./init.ts")).init(file, flags));

program.command("sweep-worker", { hidden: true }).action(async () => (await import("./sweep-worker.ts")).serve());

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  else if (error instanceof AnechoicError) {
    console.error(`error: ${printable(error.message)}`);
    const failure = error.code === "interrupted" ? EXIT.interrupted : EXIT.numerical;
    process.exitCode = error instanceof InputError ? EXIT.badInput : failure;
  } else {
    console.error("This is a fault in anechoic, not in your input. Please report it.\n", error);
    process.exitCode = EXIT.fault;
  }
});
