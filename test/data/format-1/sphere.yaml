# Format 1. It must go on giving sphere.json.
version: 1
kind: scattering
wavenumber: 2
incident: { type: point, position: [0, 0, 3] }
obstacles: [{ shape: { type: sphere, center: [0, 0.5, 0], radius: 1 }, condition: { type: penetrable, index: 1.3, density: 2 } }]
tolerance: 1e-5
output: { probes: [[0, 0.5, 0.2], [4, 0, 0]], farField: [[0, 0, -1]] }
