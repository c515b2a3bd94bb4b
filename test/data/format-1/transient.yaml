# Format 1. It must go on giving transient.json, also when resumed from transient.bin.gz.
version: 1
kind: transient
domain: { type: rectangle, x: [0, 2], y: [0, 0.5] }
medium: { speed: 1, dispersion: 1, flow: [0.2, 0] }
initial: { u: "exp(-(x - 1)^2/0.08) * (1 + cos(2*pi*y))", velocity: 0 }
boundaries: { west: { type: crbc, order: 4 }, east: { type: higdon, order: 5 }, south: hard, north: hard }
endTime: 1.2
tolerance: 5e-3
discretization: { order: 6, size: 0.5, timeStep: 0.01, scheme: { type: runge-kutta, order: 4 } }
output: { probes: [[1.8, 0.1], [1, 0.3]], times: [0.4, 1.2] }
