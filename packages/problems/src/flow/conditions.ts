import { type CharacteristicOptions, characteristic } from "@anechoic/characteristic";
import { type BoxGridOptions, type GridBoundary, type UpwindOptions, upwind, wall } from "@anechoic/grid";
import {
  type GivoliNetaOptions,
  type GridCrbcOptions,
  type GridHigdonOptions,
  givoliNeta,
  gridCrbc,
  gridHigdon,
  type HagstromWarburtonOptions,
  hagstromWarburton,
} from "@anechoic/higdon";
import {
  type GridPmlOptions,
  gridPml,
  type SpongeOptions,
  type SuperGridOptions,
  sponge,
  superGrid,
  type WindowBufferOptions,
  windowBuffer,
} from "@anechoic/layers";
import { KeyError } from "../file/document.ts";

/** The condition on a side. With `open` the library chooses; `wall` is the equation's first kind, or one by name. */
export type FlowCondition =
  | { readonly type: "open" | "periodic" | "hard" | "soft" | "electric" | "magnetic" | "free" | "clamped" | "slip" }
  | { readonly type: "wall"; readonly name?: string }
  | ({ readonly type: "pml" } & GridPmlOptions)
  | ({ readonly type: "super-grid" } & SuperGridOptions)
  | ({ readonly type: "window-buffer" } & WindowBufferOptions)
  | ({ readonly type: "sponge" } & SpongeOptions)
  | ({ readonly type: "characteristic" } & CharacteristicOptions)
  | ({ readonly type: "hagstrom-warburton" } & HagstromWarburtonOptions)
  | ({ readonly type: "givoli-neta" } & GivoliNetaOptions)
  | ({ readonly type: "higdon" } & GridHigdonOptions)
  | ({ readonly type: "crbc" } & GridCrbcOptions)
  | ({ readonly type: "upwind" } & UpwindOptions);

const BOUNDARIES = {
  pml: gridPml,
  "super-grid": superGrid,
  "window-buffer": windowBuffer,
  sponge,
  characteristic,
  "hagstrom-warburton": hagstromWarburton,
  "givoli-neta": givoliNeta,
  higdon: gridHigdon,
  crbc: gridCrbc,
  upwind,
};

/** The name of an open boundary. */
export type OpenType = keyof typeof BOUNDARIES;

type ByType = { [Condition in FlowCondition as Condition["type"]]: Condition };
type Named = ByType[OpenType];

/** The open boundaries that have a name. */
export const OPEN_BOUNDARIES: { [Type in OpenType]: (sides: string[], options: ByType[Type]) => GridBoundary } =
  BOUNDARIES;

type Conditions = Readonly<Record<string, FlowCondition>>;

const isNamed = (condition: FlowCondition): condition is Named => condition.type in OPEN_BOUNDARIES;

const named = <Type extends OpenType>(sides: string[], type: Type, condition: ByType[Type]): GridBoundary =>
  OPEN_BOUNDARIES[type](sides, condition);

/** Whether a side stands for more of the medium, so that any open boundary could take its place. */
export function isOpen(condition: FlowCondition): boolean {
  return condition.type === "open" || (isNamed(condition) && !(condition.type === "upwind" && condition.outside));
}

/** The conditions with one boundary on all the open sides. */
export function withOpenSides(conditions: Conditions, open: FlowCondition): Conditions {
  return Object.fromEntries(Object.entries(conditions).map(([side, own]) => [side, isOpen(own) ? open : own]));
}

/** The axes whose sides are periodic. */
export function periodicAxes(conditions: Conditions): BoxGridOptions["periodic"] {
  const pairs = { x: ["west", "east"], y: ["south", "north"], z: ["bottom", "top"] };
  return (["x", "y", "z"] as const).filter((axis) => {
    const [first, second] = pairs[axis].filter((side) => conditions[side]?.type === "periodic");
    if (!first || second) return first;
    throw new KeyError(
      ["boundaries", first],
      "lone-periodic",
      `Both ${pairs[axis].join(" and ")} must be periodic, or neither.`,
    );
  });
}

/** One term for all the sides that share a condition. `open` is a super-grid layer with these options. */
export function boundariesOf(conditions: Conditions, layer: SuperGridOptions): GridBoundary[] {
  const groups = new Map<unknown, { condition: FlowCondition; sides: string[] }>();
  for (const [side, condition] of Object.entries(conditions).filter(([, { type }]) => type !== "periodic")) {
    const key = condition.type === "upwind" ? condition : JSON.stringify(condition);
    groups.set(key, { condition, sides: [...(groups.get(key)?.sides ?? []), side] });
  }
  return [...groups.values()].map(({ condition, sides }) => {
    if (isNamed(condition)) return named(sides, condition.type, condition);
    if (condition.type === "open") return superGrid(sides, layer);
    return wall(sides, condition.type === "wall" ? condition.name : condition.type);
  });
}
