// A quarter of the tube 1 < r < 2, 0 < z < 1, of volume 3π/4.
// cells: 0 tetrahedra, 1 hexahedra, 2 prisms.
DefineConstant[cells = 0];
Point(1) = {1, 0, 0, 2};
side[] = Extrude {1, 0, 0} {Point{1}; Layers{1};};
If (cells == 1)
  wall[] = Extrude {0, 0, 1} {Curve{side[1]}; Layers{1}; Recombine;};
Else
  wall[] = Extrude {0, 0, 1} {Curve{side[1]}; Layers{1};};
EndIf
If (cells == 0)
  tube[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/2} {Surface{wall[1]}; Layers{2};};
Else
  tube[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi/2} {Surface{wall[1]}; Layers{2}; Recombine;};
EndIf
Physical Surface("ends") = {wall[1], tube[0]};
Physical Surface("wall") = {tube[{2:5}]};
Physical Volume("fluid") = {tube[1]};
