# A pulse of sound in a wind of Mach 0.5, in a strip that is periodic in y.
# Try pml, characteristic or hagstrom-warburton in place of open, or run `anechoic compare` on this file.
kind: flow
domain: { type: rectangle, x: [-5, 5], y: [-5, 5] }
equation: { type: euler, flow: [0.5, 0] }
initial: { pressure: "exp(-x^2 - y^2)", density: "exp(-x^2 - y^2)" }
boundaries: { west: open, east: open, south: periodic, north: periodic }
endTime: 8
tolerance: 1e-3
output:
  fields: [pressure, u]
  probes: [[4, 0], [-2, 3]]
  times: [2, 4, 8]
