# Format 1. It must go on giving kirchhoff.json, also when resumed from kirchhoff.bin.gz.
version: 1
kind: kirchhoff
domain: { type: box, x: [-1, 1], y: [-1, 1], z: [-1, 1] }
source: "sin(2*t) * max(0, 1 - x^2 - y^2 - z^2)^2"
endTime: 1
tolerance: 2e-2
discretization: { size: 0.25 }
output: { probes: [[0.5, 0, 0]], times: [0.5, 1] }
