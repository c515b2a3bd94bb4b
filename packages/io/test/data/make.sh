#!/bin/sh
# Writes the test meshes, with Gmsh 4.8.4.
set -e
cd "$(dirname "$0")"
m() { out=$1 geo=$2; shift 2; gmsh "$geo.geo" -v 2 -nt 1 -format msh41 "$@" -o "$out.msh"; }
incomplete="Mesh.SecondOrderIncomplete=1;"
m plate-v41 plate -2
m plate-v40 plate -2 -format msh40
m plate-v22 plate -2 -format msh22
m plate-raised-v41 plate -2 -order 3 -setnumber z 5
m plate-parametric-v22 plate -2 -format msh22 -save_parametric
m plate-parametric-v22-binary plate -2 -format msh22 -save_parametric -bin
m plate-parts-v41 plate -2 -part 3 -part_ghosts
m plate-parts-v41-binary plate -2 -part 3 -part_ghosts -bin
m plate-parts-v40 plate -2 -part 3 -format msh40
m plate-parts-v22 plate -2 -part 3 -part_ghosts -format msh22
m tube-tet5 solids -3 -order 5 -bin -format msh22
m tube-hex4 solids -3 -order 4 -bin -setnumber cells 1
m tube-prism5 solids -3 -order 5 -bin -setnumber cells 2
m tube-tet4-serendipity solids -3 -order 4 -bin -string "$incomplete"
m tube-hex3-serendipity solids -3 -order 3 -bin -setnumber cells 1 -string "$incomplete"
m tube-prism2-serendipity solids -3 -order 2 -bin -setnumber cells 2 -string "$incomplete"
m wedge-prism5 wedge -3 -order 5 -bin
