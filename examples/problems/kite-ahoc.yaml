# A kite under a local condition of high order. `anechoic compare` runs the same file under every other boundary.
kind: scattering
wavenumber: 5
incident: { type: plane, angle: 30 }
obstacles:
  - shape: { type: curve, x: "cos(t) + 0.65*cos(2*t) - 0.65", y: "1.5*sin(t)" }
boundaries: { outer: ahoc } # or pml, or { type: ahoc, order: 6 }
tolerance: 1e-5
output:
  probes: [[2, 0], [0, 40]]
  farField: [0, 90, 180]
