import { lineChart } from "@anechoic/plot";
import { guideFile } from "./guide-problem.ts";
import type { Pulse, PulseRequest } from "./messages.ts";
import { animate, download, element, fillSelect, input, showSvg } from "./page.ts";
import { Solver } from "./solver.ts";
import { View } from "./view.ts";

const BOUNDARIES: Readonly<Record<string, PulseRequest["boundary"]>> = {
  Sommerfeld: { type: "sommerfeld" },
  "Complete radiation": { type: "open" },
  "Higdon, order 3": { type: "higdon", order: 3 },
  "Perfectly matched layer": { type: "pml" },
};

const FRAMES_PER_SECOND = 20;

/** The right-hand tab: one pulse under two boundaries. */
export class GuidePanel {
  readonly #views = [0, 1].map((side) => new View(element(`guide-${side}`)));
  readonly #selects = [0, 1].map((side) =>
    fillSelect(`boundary-${side}`, Object.keys(BOUNDARIES), Object.keys(BOUNDARIES)[side]),
  );
  readonly #solver = new Solver("guide", "pulses", (pulses) => this.#show(pulses));
  #pulses: readonly Pulse[] = [];
  /** When the animation was at its first frame, unless the slider has stopped it. */
  #start: number | undefined;
  #frame = -1;

  constructor() {
    for (const control of [...this.#selects, input("dispersion")]) control.oninput = (): void => this.#solve();
    for (const side of [0, 1])
      element(`export-${side}`).onclick = (): void => download(guideFile(this.#requests()[side]));
    input("time").oninput = (): void => {
      this.#start = undefined;
    };
    animate("guide", (seconds) => this.#draw(seconds));
    this.#solve();
  }

  #requests(): PulseRequest[] {
    return this.#selects.map(({ value }) => ({
      dispersion: input("dispersion").valueAsNumber,
      boundary: BOUNDARIES[value],
    }));
  }

  #solve(): void {
    element("dispersion-value").textContent = input("dispersion").value;
    this.#solver.ask(this.#requests());
  }

  #show(pulses: readonly Pulse[]): void {
    this.#pulses = pulses;
    this.#start = performance.now() / 1000;
    this.#frame = -1;
    input("time").max = String(pulses[0].frames.length - 1);
    for (const [side, { error, choice }] of pulses.entries()) {
      element(`name-${side}`).textContent = this.#selects[side].value;
      element(`error-${side}`).textContent = error.toExponential(1);
      element(`choice-${side}`).textContent = choice;
    }
    const x = pulses[0].frames.map(({ time }) => time);
    const [upper, lower] = pulses.map(({ frames }) => frames.map(({ probe }) => probe));
    const chart = (...curves: number[][]): string =>
      lineChart({ series: curves.map((y) => ({ x, y })), x: { label: "time" }, width: 250 });
    showSvg("traces", chart(upper, lower));
    showSvg("gap", chart(upper.map((value, at) => value - lower[at])));
  }

  #draw(seconds: number): void {
    if (this.#pulses.length === 0) return;
    const { frames } = this.#pulses[0];
    if (this.#start !== undefined)
      input("time").valueAsNumber = Math.floor((seconds - this.#start) * FRAMES_PER_SECOND) % frames.length;
    const frame = input("time").valueAsNumber;
    element("time-value").textContent = frames[frame].time.toFixed(2);
    this.#pulses.forEach(({ lattice, frames }, side) => {
      const patches = [{ ...lattice, values: frames[frame].values, carrier: 0 }];
      if (frame !== this.#frame) this.#views[side].show({ patches, center: [1.5, 0.5], radius: 0.5 });
      this.#views[side].draw({ gain: 8 });
    });
    this.#frame = frame;
  }
}
