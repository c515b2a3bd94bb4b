# A hard star inside a wavy boundary that follows it.
kind: scattering
wavenumber: 11/8
obstacles:
  - shape: { type: curve, x: "(1 + 0.4*cos(4*t))*cos(t)", y: "(1 + 0.4*cos(4*t))*sin(t)" }
    condition: hard
boundaries: { outer: perturbed-dtn }
tolerance: 1e-4
output:
  farField: [0, 180]
