import type { Reply, Requests } from "./messages.ts";
import { element } from "./page.ts";

/** One panel's worker, with its status line. While it is busy, only the latest request waits. */
export class Solver<Task extends keyof Requests> {
  readonly #task: Task;
  readonly #show: (answer: Requests[Task]["answer"]) => void;
  readonly #panel: HTMLElement;
  readonly #status: HTMLElement;
  readonly #cancel: HTMLElement;
  #worker: Worker | undefined;
  #waiting: Requests[Task]["request"] | undefined;

  constructor(panel: string, task: Task, show: (answer: Requests[Task]["answer"]) => void) {
    this.#task = task;
    this.#show = show;
    this.#panel = element(panel);
    this.#status = element(`${panel}-status`);
    this.#cancel = element(`${panel}-cancel`);
    this.#cancel.onclick = (): void => this.#stop("Cancelled.");
  }

  ask(request: Requests[Task]["request"]): void {
    this.#waiting = request;
    if (this.#panel.ariaBusy !== "true") this.#next();
  }

  tell(message: string, isFault = false): void {
    this.#status.textContent = message;
    this.#status.classList.toggle("fault", isFault);
  }

  #next(): void {
    const request = this.#waiting;
    this.#waiting = undefined;
    this.#panel.ariaBusy = String(request !== undefined);
    this.#cancel.hidden = request === undefined;
    if (request === undefined) return;
    this.#worker ??= new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    this.#worker.onmessage = ({ data }): void => this.#hear(data);
    this.#worker.onerror = ({ message }): void => this.#stop(message ?? "The solver could not start.");
    this.#worker.postMessage({ task: this.#task, request });
    this.tell("Solving…");
  }

  #hear(reply: Reply): void {
    if ("progress" in reply) {
      this.tell(reply.progress);
      return;
    }
    if ("answer" in reply) this.#show(reply.answer as Requests[Task]["answer"]);
    this.tell("fault" in reply ? reply.fault : "", "fault" in reply);
    this.#next();
  }

  /** Ending the worker stops even a kernel, and gives back its memory. */
  #stop(message: string): void {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#waiting = undefined;
    this.#next();
    this.tell(message);
  }
}
