# A pulse spreads in a box, and dies in the perfectly matched layer round it.
kind: transient
domain: { type: rectangle, x: [-1.5, 1.5], y: [-1.5, 1.5] }
initial: { u: "exp(-(x^2 + y^2)/0.1)" }
boundaries: { west: pml, east: pml, south: pml, north: pml }
endTime: 4
tolerance: 1e-3
output:
  probes: [[1.2, 0], [1.2, 1.2]]
  times: [1, 2, 3, 4]
