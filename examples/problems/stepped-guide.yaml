# A hard-walled guide that narrows from 1 to 0.6. Two modes propagate on the west, and one on the east.
kind: waveguide
wavenumber: 5
domain: { type: steps, x: [-0.5, 0, 0.5], y: [[0, 1], [0, 0.6]] }
boundaries: { west: port, east: port, south: hard, north: hard }
tolerance: 1e-6
incident: { port: west, mode: 0 } # whose field is probed and drawn
output:
  probes: [[-0.25, 0.5], [10, 0.3]] # the second is far down the guide, beyond the mesh
