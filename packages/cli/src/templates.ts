/** A commented problem of each kind, for `anechoic init`. Each solves as it stands. */
export const TEMPLATES: Readonly<Record<string, string>> = {
  scattering: `# A time-harmonic wave meets obstacles. The time factor is exp(-iωt), and angles are degrees.
kind: scattering
wavenumber: 10
incident: { type: plane, angle: 30 } # or { type: point, position: [3, 0] }
obstacles: # or  mesh: file.msh, with a condition for each of its groups under boundaries
  - shape: { type: ellipse, center: [0, 0], semiAxes: [1, 0.6] } # or circle, polygon, curve, sphere, spheroid
    condition: soft # or hard, { type: impedance, value: 1 }, { type: penetrable, index: 1.5, density: 2 }
boundaries: { outer: open } # the library chooses; or dtn, ahoc, pml, sommerfeld
tolerance: 1e-6 # absolute, on every output, for a unit wave
output:
  probes: [[2, 0], [0, 40]] # the scattered field, near or far
  farField: [0, 90, 180]
`,
  waveguide: `# Modes meet a junction of guides. The result is its scattering matrix.
kind: waveguide
wavenumber: 5
domain: { type: steps, x: [-0.5, 0, 0.5], y: [[0, 1], [0, 0.6]] } # or  mesh: file.msh
boundaries: { west: port, east: port, south: hard, north: hard } # beyond a port, the guide goes on for ever
incident: { port: west, mode: 0 } # the wave whose field is probed and drawn
tolerance: 1e-6 # absolute, on every output
output:
  probes: [[-0.25, 0.5]]
`,
  transient: `# (∂t + flow·∇)²u − ∇·(speed² ∇u) + dispersion² u = source, from time 0.
kind: transient
domain: { type: rectangle, x: [0, 4], y: [0, 1] } # or  mesh: file.msh
medium: { speed: 1, dispersion: 0 } # numbers, or formulas in x and y
initial: { u: "exp(-((x-2)^2 + (y-0.5)^2)/0.02)", velocity: 0 }
source: 0 # a formula in x, y and t
boundaries: { west: open, east: open, south: hard, north: hard } # or soft, { type: dirichlet, value: "sin(t)^4" }
endTime: 5
tolerance: 1e-4 # absolute, on every output
output:
  probes: [[3.5, 0.25]]
  times: [1, 2, 5]
`,
  flow: `# A hyperbolic system on a grid, from time 0.
kind: flow
domain: { type: rectangle, x: [-2, 2], y: [-1, 1] }
equation: { type: euler, flow: [0.5, 0] } # or shallow-water, maxwell, elasticity, navier-stokes, wave, linear
initial: { pressure: "exp(-(x^2 + y^2)/0.1)" } # a formula for any of the equation's fields
boundaries: { west: open, east: open, south: periodic, north: periodic } # or pml, super-grid, characteristic, wall
endTime: 2
tolerance: 1e-3 # absolute, on every output
output:
  fields: [pressure]
  probes: [[1, 0.5]]
  times: [1, 2]
`,
  kirchhoff: `# Waves in space, on a grid of cubes that Kirchhoff's retarded integral closes. It gives two or three digits.
kind: kirchhoff
domain: { type: box, x: [-1, 1], y: [-1, 1], z: [-1, 1] } # it must hold the source and any obstacles
medium: { speed: 1 } # or a solid, { pressureSpeed: 2, shearSpeed: 1 }, whose data are lists of three formulas
initial: { u: 0, velocity: 0 } # formulas in x, y and z
source: "sin(2*t) * max(0, 1 - x^2 - y^2 - z^2)^2"
obstacles: [] # such as { shape: { type: sphere, radius: 0.3 }, condition: hard }
boundaries: { outer: open } # two-surface, or one-surface
endTime: 2
tolerance: 1e-2 # absolute, on every output
output:
  probes: [[0.5, 0, 0], [2, 0, 0]] # near or far
  times: [1.5, 2]
`,
};
