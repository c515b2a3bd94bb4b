# A 10:1 ellipse. "open" puts the exact boundary on a slim ellipse round it, which saves most of a circle's cells.
kind: scattering
wavenumber: 20
incident: { type: plane, angle: 60 }
obstacles:
  - shape: { type: ellipse, semiAxes: [1, 0.1], angle: 15 }
    condition: hard
tolerance: 1e-7
output:
  probes: [[0, 0.5]]
  farField: [60, 330]
