# A plane wave meets the sound-soft kite of Colton and Kress.
kind: scattering
title: Sound-soft kite
wavenumber: 10
incident: { type: plane, angle: 30 }
obstacles:
  - shape: { type: curve, x: "cos(t) + 0.65*cos(2*t) - 0.65", y: "1.5*sin(t)" }
    condition: soft
tolerance: 1e-6
output:
  probes: [[2, 0], [0, 40]]
  farField: [0, 90, 180]
