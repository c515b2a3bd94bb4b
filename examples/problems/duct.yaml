# A Gmsh mesh of a duct in space. The modes of its two ends come from the mesh's own cross-sections.
kind: waveguide
wavenumber: 4
mesh: ../../meshes/duct-hex1-v41.msh
boundaries: { inlet: port, outlet: port, wall: hard }
tolerance: 1e-3
