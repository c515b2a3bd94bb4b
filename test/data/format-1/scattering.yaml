# Format 1. It must go on giving scattering.json.
version: 1
kind: scattering
title: Two bodies
wavenumber: 2
incident: { type: plane, angle: 30 }
obstacles:
  - shape: { type: circle, center: [-1, 0], radius: 0.5 }
    condition: { type: impedance, value: [1, 0.5] }
  - shape: { type: curve, x: "1 + 0.5*cos(t)", y: "0.7*sin(t)" }
    condition: hard
boundaries: { outer: open }
tolerance: 1e-6
output:
  probes: [[0, 1], [0, 40]]
  farField: [0, 90]
