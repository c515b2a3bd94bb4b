# A plane pulse is scattered by two soft spheres. Only a thin shell round each is meshed.
kind: transient
domain:
  type: spheres
  spheres:
    - { center: [0, 0, 0], radius: 1, inner: 0.6 }
    - { center: [2, 1, 1], radius: 0.8, inner: 0.5 }
boundaries:
  inner: soft # The spheres themselves are called outer, and are open by default.
incident: { type: plane, direction: [1, 0, 0], signal: "exp(-((t - 5) / 1.2)^2)" }
endTime: 8
tolerance: 1.0e-2
output:
  probes: [[0, 0.8, 0], [1, 3, 0]] # The second lies outside both spheres.
  times: [4, 6, 8]
