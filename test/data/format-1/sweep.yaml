# Format 1. It must go on giving sweep.json, also when resumed from sweep.bin.gz.
version: 1
kind: scattering
obstacles: [{ shape: { type: circle, radius: 1 }, condition: hard }]
sweep: { wavenumbers: [1, 2], angles: { from: 0, to: 90, count: 2 } }
tolerance: 1e-5
output: { probes: [[2, 0]], farField: [45] }
