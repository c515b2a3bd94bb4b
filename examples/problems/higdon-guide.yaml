# Higdon's condition of order 7 on the ends of a guide with a flow. The estimate shows what it reflects.
kind: transient
domain: { type: rectangle, x: [-2, 2], y: [-1, 1] }
medium: { flow: [0.1, 0], dispersion: 0.3 }
initial: { u: "exp(-10*(x^2 + y^2))" }
boundaries:
  west: { type: higdon, order: 7 }
  east: { type: higdon, order: 7 }
  south: hard
  north: hard
endTime: 3
tolerance: 1e-3
output: { probes: [[2, 0], [-2, 1]], times: [2, 3] }
