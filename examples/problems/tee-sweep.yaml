# How a T-junction shares out the power of a plane wave, against the wavenumber. With --out it is plotted.
kind: waveguide
domain:
  type: polygon
  points: [[-1, 0], [1, 0], [1, 1], [0.4, 1], [0.4, 1.5], [-0.4, 1.5], [-0.4, 1], [-1, 1]]
  sides: [walls, right, walls, walls, branch, walls, walls, left]
boundaries: { left: port, right: port, branch: port, walls: hard }
tolerance: 1e-3
sweep:
  wavenumbers: { from: 0.5, to: 4.5, count: 9 }
