# Teng's condition on the faces of a grid of cubes, with a source inside and a listener outside.
kind: kirchhoff
domain: { type: box, x: [-1, 1], y: [-1, 1], z: [-1, 1] }
source: "sin(4*t) * max(0, 1 - x^2 - y^2 - z^2)^2"
boundaries: { outer: one-surface }
endTime: 4
tolerance: 3e-2 # The condition is of first order.
discretization: { size: 1/6 }
output:
  probes: [[0.5, 0, 0], [3, 0, 0]]
  times: [3, 4]
