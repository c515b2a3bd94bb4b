import type { PulseRequest } from "./messages.ts";

/** The bump exp(−r²/spread) from which the pulse starts. */
export const BUMP = { x: 1.2, y: 0.35, spread: 0.02 };

/** The values of the guide's problem file. */
export function guideFile({ dispersion, boundary }: PulseRequest) {
  return {
    kind: "transient",
    domain: { type: "rectangle", x: [0, 3], y: [0, 1] },
    medium: { dispersion },
    initial: { u: `exp(-((x - ${BUMP.x})^2 + (y - ${BUMP.y})^2) / ${BUMP.spread})` },
    boundaries: { west: boundary, east: boundary, south: "hard", north: "hard" },
    endTime: 8,
    // A boundary that cannot meet a tolerance is measured instead.
    ...(boundary.type === "open" || boundary.type === "pml" ? { tolerance: 1e-4 } : {}),
    output: { probes: [[2.5, 0.25]], times: [1, 2, 3, 4, 5, 6, 7, 8] },
  } as const;
}
