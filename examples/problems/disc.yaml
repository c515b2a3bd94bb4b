# A plane wave meets a sound-hard disc, whose exact field is a series of Hankel functions.
kind: scattering
wavenumber: 5
incident: { type: plane, angle: 0 }
obstacles:
  - shape: { type: circle, center: [0, 0], radius: 1 }
    condition: hard
tolerance: 1e-6
output:
  probes: [[-1.05, 0], [3, 0]]
  farField: [0, 180]
