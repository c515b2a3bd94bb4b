# Format 1. It must go on giving waveguide.json.
version: 1
kind: waveguide
wavenumber: 2
domain: { type: steps, x: [-0.5, 0, 0.5], y: [[0, 1], [0, 0.6]] }
boundaries: { west: port, east: port, south: hard, north: hard }
incident: { port: west, mode: 0 }
tolerance: 1e-4
output: { probes: [[-0.25, 0.5]] }
