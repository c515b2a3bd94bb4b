import { type Opened, openFiles, type ScatteringFile } from "./dropped.ts";
import type { Scattered } from "./messages.ts";
import { animate, download, element, fillSelect, input, showSvg, yamlOf } from "./page.ts";
import { fitStroke, PRESETS, WALLS } from "./shapes.ts";
import { Solver } from "./solver.ts";
import { View } from "./view.ts";

const OWN = "Your own";
const SECONDS_PER_PERIOD = 1.4;

/** The left-hand tab: a wave meets obstacles. Its state is the problem file that it exports. */
export class ScatteringPanel {
  readonly #view = new View(element("field"));
  readonly #solver = new Solver("scattering", "scatter", (answer) => this.#show(answer));
  readonly #preset = fillSelect("preset", [...Object.keys(PRESETS), OWN]);
  readonly #wall = fillSelect("wall", Object.keys(WALLS));
  #problem: Opened = {
    file: { kind: "scattering", wavenumber: 10, incident: { type: "plane", angle: 30 }, tolerance: 1e-3 },
  };
  /** How many meshes have been opened, which tells two of one name apart. */
  #meshes = 0;
  #stroke: number[] = [];

  constructor() {
    this.#preset.onchange = (): void => this.#place(PRESETS[this.#preset.value]);
    this.#preset.options[this.#preset.length - 1].disabled = true;
    this.#wall.onchange = (): void => this.#changeWalls();
    input("wavenumber").oninput = (): void => this.#change({ wavenumber: input("wavenumber").valueAsNumber });
    input("angle").oninput = (): void =>
      this.#change({ incident: { type: "plane", angle: input("angle").valueAsNumber } });
    input("tolerance").onchange = (): void => this.#change({ tolerance: Number(input("tolerance").value) });
    input("files").onchange = (): Promise<void> => this.open([...(input("files").files ?? [])]);
    element("export").onclick = (): void =>
      download({ output: { farField: [0, 90, 180, 270] }, ...this.#problem.file });
    this.#allowDrawing();
    this.#place(PRESETS.Kite);
    animate("scattering", (seconds) => {
      const phase = input("animate").checked ? 2 * Math.PI * ((seconds / SECONDS_PER_PERIOD) % 1) : 0;
      this.#view.draw(
        { phase, gain: 0.5, addsIncident: input("total").checked, showsMesh: input("mesh").checked },
        this.#stroke,
      );
    });
  }

  async open(files: readonly File[]): Promise<void> {
    try {
      this.#problem = await openFiles(files, this.#problem, WALLS[this.#wall.value]);
      this.#meshes++;
      this.#preset.value = OWN;
      this.#change({});
    } catch (error) {
      this.#solver.tell((error as Error).message, true);
    }
  }

  #change(changes: ScatteringFile): void {
    this.#problem = { ...this.#problem, file: { ...this.#problem.file, ...changes } };
    const { incident = {}, ...rest } = this.#problem.file;
    const { type = "plane", angle = 0, direction } = incident;
    const degrees = type === "plane" && typeof angle === "number" && !direction ? angle : undefined;
    input("wavenumber").value = element("wavenumber-value").textContent = String(rest.wavenumber);
    input("tolerance").value = String(rest.tolerance ?? 1e-6);
    input("angle").value = String(((degrees ?? 0) + 360) % 360);
    element("angle-value").textContent = degrees === undefined ? "as in the file" : `${degrees}°`;
    element("compass").hidden = degrees === undefined;
    element("compass").style.rotate = `${-(degrees ?? 0)}deg`;
    const text = `${yamlOf(degrees === undefined ? this.#problem.file : rest)}# mesh ${this.#meshes}\n`;
    this.#solver.ask({ text, degrees, mesh: this.#problem.mesh });
  }

  #place(shapes: readonly object[]): void {
    const obstacles = shapes.map((shape) => ({ shape, condition: WALLS[this.#wall.value] }));
    const { kind, wavenumber, incident, tolerance } = this.#problem.file;
    this.#problem = { file: { kind, wavenumber, incident, tolerance } };
    this.#change({ obstacles });
  }

  #changeWalls(): void {
    const { obstacles, boundaries = {} } = this.#problem.file;
    const condition = WALLS[this.#wall.value];
    const isWall = (given: unknown): boolean =>
      ["soft", "hard", "impedance", "penetrable"].includes(Object(given).type ?? given);
    const sides = Object.entries(boundaries).map(([name, given]) => [name, isWall(given) ? condition : given]);
    this.#change(
      obstacles
        ? { obstacles: obstacles.map(({ shape }) => ({ shape, condition })) }
        : { boundaries: Object.fromEntries(sides) },
    );
  }

  /** The first shape drawn replaces a preset, and later ones join it. */
  #allowDrawing(): void {
    const [button, canvas] = [element("draw"), element("field")];
    const arm = (isArmed: boolean): void => {
      button.ariaPressed = String(isArmed);
      canvas.style.cursor = isArmed ? "crosshair" : "";
    };
    button.onclick = (): void => arm(button.ariaPressed !== "true");
    canvas.onpointerdown = ({ pointerId }): void => canvas.setPointerCapture(pointerId);
    canvas.onpointermove = (event): void => {
      if (event.buttons !== 1) return;
      if (button.ariaPressed === "true") this.#stroke.push(...this.#view.pointAt(event));
      else this.#aimFrom(event);
    };
    canvas.onpointerup = (): void => {
      const stroke = this.#stroke.splice(0);
      if (stroke.length < 12) return;
      const others = this.#preset.value === OWN ? (this.#problem.file.obstacles ?? []) : [];
      this.#preset.value = OWN;
      arm(false);
      this.#place([...others.map(({ shape }) => shape), fitStroke(stroke)]);
    };
  }

  /** Sends the wave from the pointer toward the middle of the picture. */
  #aimFrom({ offsetX, offsetY }: MouseEvent): void {
    const { clientWidth, clientHeight } = element("field");
    const radians = Math.atan2(offsetY - clientHeight / 2, clientWidth / 2 - offsetX);
    this.#change({ incident: { type: "plane", angle: (Math.round((180 * radians) / Math.PI) + 360) % 360 } });
  }

  #show({ picture, farFieldSvg, facts }: Scattered): void {
    this.#view.show(picture);
    showSvg("far-field", farFieldSvg);
    const cell = (tag: string, textContent: string): HTMLElement =>
      Object.assign(document.createElement(tag), { textContent });
    element("facts").replaceChildren(
      ...Object.entries(facts).flatMap(([name, value]) => [cell("dt", name), cell("dd", value)]),
    );
  }
}
