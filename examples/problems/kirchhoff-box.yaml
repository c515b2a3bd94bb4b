# A pulse leaves a box. Kirchhoff's integral closes all six sides, and gives the signal outside them too.
kind: transient
domain: { type: box, x: [-1, 1], y: [-1, 1], z: [-1, 1] }
initial: { u: "exp(-8*(x^2 + y^2 + z^2))" }
boundaries: { west: kirchhoff, east: kirchhoff, south: kirchhoff, north: kirchhoff, bottom: kirchhoff, top: kirchhoff }
endTime: 1.4
tolerance: 3e-2
output:
  probes: [[0.5, 0.5, 0.5], [1.7, 0.3, 0]]
  times: [0.7, 1.4]
