// Writes bodies.json: the far fields of a soft kite and cavity at k = 50, degree by degree, by boundary integrals.
import { writeFileSync } from "node:fs";
import { boundaryIntegral } from "../../../test/reference/boundary-integral.ts";
import { cavity, kite } from "../../../test/reference/shapes.ts";

const fields = Object.entries({ kite, cavity }).map(([name, shape]) => {
  const exact = boundaryIntegral({ wavenumber: 50, obstacles: [{ shape, wall: "soft" }] }).scatter({ type: "plane", angle: 0 });
  const values = Array.from({ length: 360 }, (_, degrees) => exact.farField((degrees * Math.PI) / 180));
  return [name, values.map(({ re, im }) => [re, im].map((part) => Number(part.toFixed(12))))];
});
writeFileSync(new URL("bodies.json", import.meta.url), `${JSON.stringify(Object.fromEntries(fields))}\n`);
