import { crbc, type HigdonOptions, higdon } from "@anechoic/higdon";
import type { Site, Truncation } from "./open-boundary.ts";
import { hasCrossFlow } from "./side-shapes.ts";

/** The complete radiation condition, of a given order or of the least that is accurate enough. */
export function completeRadiation(
  { order }: { readonly order?: number },
  { sides, reflection, gap }: Site,
): Truncation {
  const accuracy = order === undefined ? { tolerance: reflection } : { order };
  const choice = order === undefined ? `reflecting under ${reflection.toExponential(0)}` : `of order ${order}`;
  return { terms: [crbc(sides, { ...accuracy, gap })], description: `complete radiation, ${choice}` };
}

/** With equal speeds, a wave at 70° from the normal loses a digit for so many orders. */
const ORDERS_PER_DIGIT = 3.3;

/** The order of Higdon's condition where accuracy does not set it, and the highest that is sound where the flow runs along a side. */
const USUAL_ORDER = 5;
const CROSS_FLOW_ORDER = 10;

const orderOf = ({ order, speeds }: HigdonOptions): number =>
  order ?? (typeof speeds === "object" ? speeds.length : USUAL_ORDER);

/** Higdon's condition. Its printed forms take Newmark's scheme, but for the explicit one with equal speeds. */
export function higdonSides(given: HigdonOptions, { problem, mesh, sides, reflection }: Site): Truncation {
  const { form = hasCrossFlow(problem, mesh, sides) ? "augmented" : "balanced" } = given;
  const isChosen = form === "balanced" && (given.order ?? given.speeds) === undefined;
  const order = Math.ceil(-ORDERS_PER_DIGIT * Math.log10(reflection));
  const options: HigdonOptions = isChosen ? { ...given, order, speeds: "equal" } : given;
  const { flow = [] } = problem.medium ?? {};
  const { speeds = typeof flow === "function" || flow.some((part) => part !== 0) ? "equal" : "automatic" } = options;
  const isExplicit = form === "balanced" || (form === "augmented" && speeds === "equal");
  return {
    terms: [higdon(sides, { ...options, speeds, order: orderOf(options) })],
    scheme: isExplicit ? undefined : { type: "newmark" },
    description: `Higdon, of order ${orderOf(options)}, ${form}`,
  };
}

/** No condition is exact where the flow runs along a side. One of another order then stands for it. */
export function crossFlowReference(options: HigdonOptions, { problem, mesh, sides }: Site): HigdonOptions | undefined {
  if (!hasCrossFlow(problem, mesh, sides)) return undefined;
  return { order: orderOf(options) < CROSS_FLOW_ORDER - 1 ? CROSS_FLOW_ORDER : CROSS_FLOW_ORDER - 2 };
}
