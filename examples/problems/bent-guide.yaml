# A burst enters a guide through its west end, and goes round a quarter turn.
kind: transient
domain: { type: bend, radius: 1, width: 1, angle: 90, legs: [1, 1] }
boundaries:
  west: { type: dirichlet, value: "sin(5*t) * exp(-3*(t - 2)^2)" }
  east: open
  south: hard
  north: hard
endTime: 7
tolerance: 1e-3
output:
  probes: [[0.7, 1.8], [1.3, 1.8]]
  times: [5, 6, 7]
