# A hard sphere in a glass shell. Bodies that share an axis are solved on their meridian.
kind: scattering
wavenumber: 6
incident: { type: plane, direction: [1, 0, 2] }
obstacles:
  - shape: { type: sphere, center: [0, 0, 0], radius: 1 }
    condition: { type: penetrable, index: 1.4 }
  - shape: { type: sphere, center: [0, 0, 0], radius: 0.5 }
    condition: hard
tolerance: 1e-6
output:
  probes: [[0, 0, 0.75], [2, 1, 0], [0, 40, 0]] # the first is in the glass, and reads the total field
  farField: [[1, 0, 2], [-1, 0, -2]] # directions, of any length
