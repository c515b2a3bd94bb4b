import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { AnechoicError, InputError, NumericalError } from "@anechoic/core";
import { Channel } from "./channel.ts";
import { launchCommand, type PetscOptions } from "./launch.ts";

const INSTALL = "On Debian: apt install python3-petsc4py-complex python3-petsc4py python3-mpi4py openmpi-bin";

/** Milliseconds that the launcher has to end by itself, and again after it is asked to. */
const GRACE = 3000;

/** The characters of the launcher's output that are kept, from its start, which is where causes are told. */
const KEPT_OUTPUT = 4000;

/** The launcher's process, and what it has said. */
class Launcher {
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  readonly #program: string;
  #output = "";

  constructor({ words, env }: ReturnType<typeof launchCommand>, input: string) {
    this.#program = words[0];
    // In a group of its own it does not hear Ctrl-C, so a run can end its step and save.
    const child = spawn(words[0], words.slice(1), { env, detached: true });
    const keep = (text: unknown): void => {
      if (this.#output.length < KEPT_OUTPUT) this.#output += String(text);
    };
    child.stdin?.on("error", () => {}).end(input);
    for (const stream of [child.stdout, child.stderr]) (stream as Socket | null)?.on("data", keep).unref();
    this.ended = new Promise((resolve) => {
      child.on("error", (error: NodeJS.ErrnoException) => {
        keep(`anechoic: ${words[0]} ${error.code === "ENOENT" ? "is not installed" : `failed (${error.code})`}.\n`);
        resolve();
      });
      // Its last words may still be in the pipes.
      child.on("exit", () => setTimeout(resolve, 20));
    });
    this.#child = child;
  }

  /** The worker's own explanation, or else the first lines of the launcher's. */
  get lastWords(): string {
    const lines = this.#output.split("\n").filter((line) => /\w/.test(line));
    const own = lines.map((line) => /anechoic: (.*)/.exec(line)?.[1]).find(Boolean);
    const status = this.#child.signalCode ?? `status ${this.#child.exitCode}`;
    return own ?? [`${this.#program} ended with ${status}.`, ...lines.slice(0, 12), ""].join("\n  ");
  }

  /** Whether it keeps this process alive. */
  hold(isHeld: boolean): void {
    this.#child[isHeld ? "ref" : "unref"]();
  }

  /** Waits some milliseconds for it to end, and then ends it. */
  async stop(patience: number): Promise<void> {
    this.hold(true);
    const timers = [
      setTimeout(() => this.#child.kill("SIGTERM"), patience),
      setTimeout(() => this.#child.kill("SIGKILL"), patience + GRACE),
    ];
    await this.ended;
    timers.forEach(clearTimeout);
  }
}

/** The first connection that knows the secret. The others are cut when `release` is called. */
function admit(server: Server, secret: string): { channel: Promise<Channel>; release: () => void } {
  const strangers = new Set<Socket>();
  const channel = new Promise<Channel>((resolve) => {
    server.on("connection", async (socket) => {
      strangers.add(socket);
      const candidate = new Channel(socket);
      const greeting = await candidate.receive<{ secret?: string } | null>().catch(() => null);
      if (greeting?.secret === secret && strangers.delete(socket)) resolve(candidate);
    });
  });
  const release = (): void => {
    server.close();
    for (const socket of strangers) socket.destroy();
  };
  return { channel, release };
}

/** Runs some work, and calls `stop` if the signal is aborted meanwhile. */
async function stoppable<Result>(work: Promise<Result>, stop: () => void, signal?: AbortSignal): Promise<Result> {
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  return work.finally(() => signal?.removeEventListener("abort", stop));
}

/** Running ranks. The first of them talks to this process, and all end when that connection does. */
export class Job {
  readonly #launcher: Launcher;
  readonly #channel: Channel;
  #last: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  private constructor(launcher: Launcher, channel: Channel) {
    this.#launcher = launcher;
    this.#channel = channel;
    this.#hold(false);
  }

  /** Starts the ranks. The first is told on its standard input where to call, and with which secret. */
  static async start(options: PetscOptions): Promise<Job> {
    const { host = "127.0.0.1", signal } = options;
    const command = launchCommand(options);
    const secret = randomUUID();
    const server = createServer().listen(0, host);
    await once(server, "listening").catch((cause) => {
      throw new InputError("bad-value", `The host "${host}" must be an address of this machine.`, { cause });
    });
    const { channel, release } = admit(server, secret);
    try {
      const { port } = server.address() as AddressInfo;
      const launcher = new Launcher(command, `${JSON.stringify({ host, port, secret })}\n`);
      const connected = await stoppable(Promise.race([channel, launcher.ended]), () => launcher.stop(0), signal);
      if (connected) return new Job(launcher, connected);
      signal?.throwIfAborted();
      throw new InputError("petsc-unavailable", `PETSc did not start: ${launcher.lastWords} ${INSTALL}`);
    } finally {
      release();
    }
  }

  /** Has a conversation with the ranks, after those that came before it. Unless it ends in order, so does the job. */
  talk<Result>(conversation: (channel: Channel) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const result = this.#last.then(async () => {
      if (this.#isClosed) throw new InputError("disposed", "This PETSc solver has ended. Start another.");
      signal?.throwIfAborted();
      this.#hold(true);
      try {
        return await stoppable(conversation(this.#channel), () => this.close(), signal);
      } catch (cause) {
        await this.close();
        signal?.throwIfAborted();
        if (cause instanceof AnechoicError) throw cause;
        const remedy = "If a rank was killed, memory may have run out: use more machines, or a coarser tolerance.";
        throw new NumericalError("rank-died", `The PETSc ranks stopped: ${this.#launcher.lastWords} ${remedy}`, {
          cause,
        });
      } finally {
        if (!this.#isClosed) this.#hold(false);
      }
    });
    this.#last = result.catch(() => {});
    return result;
  }

  /** Ends the ranks, and resolves when the launcher has gone. */
  close(): Promise<void> {
    this.#isClosed = true;
    this.#channel.socket.destroy();
    return this.#launcher.stop(GRACE);
  }

  /** An idle job does not keep this process alive. */
  #hold(isHeld: boolean): void {
    this.#launcher.hold(isHeld);
    this.#channel.socket[isHeld ? "ref" : "unref"]();
  }
}
