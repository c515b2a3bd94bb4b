# Three bodies a hundred wavelengths apart. Each gets a small circle, and the space between them is not meshed.
kind: scattering
wavenumber: 2*pi
obstacles:
  - shape: { type: circle, radius: 1 }
  - shape: { type: ellipse, center: [100, 0], semiAxes: [1, 0.8], angle: 30 }
    condition: hard
  - shape: { type: circle, center: [50, 90], radius: 1 }
    condition: { type: impedance, value: 1 }
output:
  probes: [[50, 30]]
  farField: [0, 180]
