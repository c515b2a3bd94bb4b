# A pulse spreads in a dispersive guide that is open at both ends.
kind: transient
domain: { type: rectangle, x: [0, 4], y: [0, 1] }
medium: { speed: 1, dispersion: 1 }
initial: { u: "exp(-((x-2)^2 + (y-0.4)^2)/0.01)" }
boundaries: { west: open, east: open, south: hard, north: hard }
endTime: 10
tolerance: 1e-4
output:
  probes: [[3.5, 0.25], [3.5, 0.8], [2, 0.4]]
  times: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]
