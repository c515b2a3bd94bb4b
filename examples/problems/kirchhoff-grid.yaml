# A sphere pulsates once. Differences on a grid of cubes give the field near it, and Kirchhoff's integral that far away.
kind: kirchhoff
domain: { type: box, x: [-0.5, 0.5], y: [-0.5, 0.5], z: [-0.5, 0.5] }
obstacles:
  - shape: { type: sphere, radius: 0.5 }
    condition: { type: dirichlet, value: "t < 2 ? sin(pi*t/2)^4 : 0" }
endTime: 2.5
tolerance: 5e-2
output:
  probes: [[1, 0, 0], [0, 2, 0]] # the exact field is the wall's value at t - r + 0.5, over 2r
  times: [1.5, 2.5]
