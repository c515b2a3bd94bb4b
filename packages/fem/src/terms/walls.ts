import { type Complex, complex, type Scalar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { type Coefficient, valueAt } from "../forms/coefficient.ts";
import type { HarmonicAssembly } from "../harmonic/assembly.ts";
import type { BoundaryData } from "../space/trace.ts";
import type { Term } from "../term.ts";
import { addDirichletWall, addImpedanceWall, addRobinWall, realOf } from "../transient/walls.ts";

// Every wall here constrains the total field. The normal ν leaves the mesh.

const dataAt = (data: BoundaryData, point: Point, normal: Point): Complex =>
  complex((typeof data === "function" ? data(point, normal) : data) ?? Number.NaN);

/** The total field takes given values. The boundary may run between cells, as a thin screen does. */
export function dirichlet(boundary: string, value: Coefficient): Term {
  return {
    name: `dirichlet("${boundary}")`,
    harmonic(assembly) {
      const trace = assembly.boundary(boundary, { mayBeInner: true });
      assembly.system.fix(trace.unknowns, (incident) =>
        trace.interpolate((point) => complex(valueAt(value, point) ?? Number.NaN).sub(incident?.at(point) ?? 0)),
      );
    },
    transient(assembly) {
      const shape = (point: Point): number => realOf(valueAt(value, point));
      addDirichletWall(assembly, boundary, value === 0 ? 0 : { shape, signal: () => 1 });
    },
  };
}

/** ∂u/∂ν + αu = g. Without α it is a Neumann condition. */
function addRobin(assembly: HarmonicAssembly, boundary: string, alpha: BoundaryData, data: BoundaryData): void {
  const { system } = assembly;
  const trace = assembly.boundary(boundary);
  if (alpha !== 0) addLocalBlock(system.matrix, [trace.unknowns], [[1]], trace.mass(alpha));
  system.addLoad((load, incident) => {
    trace.addLoad((point, normal): Scalar => {
      const given = dataAt(data, point, normal);
      if (!incident) return given;
      const rest = incident.gradientAt(point).reduce((sum, slope, axis) => sum.sub(slope.mul(normal[axis])), given);
      return alpha === 0 ? rest : rest.sub(dataAt(alpha, point, normal).mul(incident.at(point)));
    }, load);
  });
}

/** ∂u/∂ν + αu = g for the total field, with ν the normal out of the mesh. */
export function robin(boundary: string, alpha: BoundaryData, data: BoundaryData = 0): Term {
  return {
    name: `robin("${boundary}")`,
    harmonic: (assembly) => addRobin(assembly, boundary, alpha, data),
    transient: (assembly) => addRobinWall(assembly, boundary, alpha, data),
  };
}

/** ∂u/∂ν = g for the total field, with ν the normal out of the mesh. */
export function neumann(boundary: string, data: BoundaryData): Term {
  return { ...robin(boundary, 0, data), name: `neumann("${boundary}")` };
}

/** The total field vanishes. */
export function soundSoft(boundary: string): Term {
  return { ...dirichlet(boundary, 0), name: `soundSoft("${boundary}")` };
}

/** The normal derivative of the total field vanishes. */
export function soundHard(boundary: string): Term {
  return { ...neumann(boundary, 0), name: `soundHard("${boundary}")` };
}

/** ∂u/∂n + ikλu = 0 for the total field, with n the normal into the fluid. A positive real part of λ absorbs. */
export function impedance(boundary: string, value: Coefficient): Term {
  return {
    name: `impedance("${boundary}")`,
    harmonic(assembly) {
      const factor = assembly.wavenumber.mul(complex(0, -1));
      addRobin(assembly, boundary, (point) => factor.mul(valueAt(value, point) ?? Number.NaN), 0);
      if (typeof value === "function" || complex(value).re >= 0) return;
      const message = `The impedance of "${boundary}" has a negative real part, so the wall gives off energy.`;
      assembly.warnings.push({ code: "gain", message });
    },
    transient: (assembly) => addImpedanceWall(assembly, boundary, (point) => valueAt(value, point)),
  };
}
