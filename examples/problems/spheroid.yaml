# A slim body at an angle to the wave. "open" puts a prolate spheroid round it, and sums the azimuthal orders.
kind: scattering
wavenumber: 5
incident: { type: plane, direction: [1, 0, 1] }
obstacles:
  - shape: { type: spheroid, semiAxes: [1, 0.2], axis: [1, 0, 0] } # along the axis, and across it
    condition: { type: impedance, value: 0.5 }
tolerance: 1e-5
output:
  farField: [[1, 0, 1], [1, 0, -1], [0, 1, 0]]
