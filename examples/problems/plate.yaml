# A brief push inside an anisotropic plate with free faces. A PML would blow up here; open is a super-grid layer.
kind: flow
domain: { type: rectangle, x: [-2, 2], y: [-1, 1] }
equation: { type: elasticity, stiffness: [[4, 1.5, 0], [1.5, 3, 0], [0, 0, 1]] }
source: { vy: "exp(-4*x^2 - 4*y^2) * exp(-4*(t - 1.5)^2)" }
boundaries: { west: open, east: open, south: free, north: free }
endTime: 4
tolerance: 3e-3
output:
  fields: [vy, vx]
  probes: [[1.5, 1]]
  times: [3, 4]
  frames: 9
