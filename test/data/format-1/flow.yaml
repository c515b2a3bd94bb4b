# Format 1. It must go on giving flow.json, also when resumed from flow.bin.gz.
version: 1
kind: flow
domain: { type: rectangle, x: [-4, 4], y: [-3, 3] }
equation: { type: euler, flow: [0.5, 0] }
initial: { pressure: "exp(-x^2 - y^2)", density: "exp(-x^2 - y^2)" }
boundaries: { west: open, east: open, south: periodic, north: periodic }
endTime: 2
tolerance: 1e-2
discretization: { size: 0.4, timeStep: 0.1 }
output: { fields: [pressure, u], probes: [[2, 0], [-1, 1]], times: [1, 2] }
