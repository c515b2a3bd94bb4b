# The monostatic radar cross-section of a kite, all round and at two wavenumbers. With --out it is plotted.
# For a mesh of your own, put "mesh: body.msh" and "boundaries: { body: soft }" in place of the obstacles.
kind: scattering
obstacles:
  - shape: { type: curve, x: "cos(t) + 0.65*cos(2*t) - 0.65", y: "1.5*sin(t)" }
tolerance: 1e-4
sweep:
  wavenumbers: [3, 6]
  angles: { from: 0, to: 359, count: 360 }
