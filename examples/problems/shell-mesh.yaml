# Curved tetrahedra from Gmsh. The mesh is the geometry: its outer sphere is made exact, and only the order rises.
kind: scattering
mesh: ../../meshes/shell-tet2-v41.msh
wavenumber: 1
incident: { type: plane, direction: [0, 0, 1] }
boundaries: { obstacle: soft, outer: open }
tolerance: 1e-2
output:
  farField: [[0, 0, 1], [0, 0, -1]]
