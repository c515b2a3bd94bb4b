// The fluid between a disc of radius s and a circle of radius 2s, in two halves, about the point (x, 0, z).
DefineConstant[s = 1, x = 0, z = 0, named = 1, twice = 0, mixed = 0, periodic = 0, filled = 0, box = 0];
Geometry.Tolerance = 1e-9 * Min(s, 1);
h = 1.1 * s;
Point(1) = {x, 0, z, h};
For i In {0:1}
  For j In {0:3}
    Point(2 + 4*i + j) = {x + s * (1 + i) * Round(Cos(j*Pi/2)), s * (1 + i) * Round(Sin(j*Pi/2)), z, h};
  EndFor
  For j In {0:3}
    If (box && i == 1)
      Line(5 + j) = {6 + j, 6 + (j + 1) % 4};
    Else
      Circle(1 + 4*i + j) = {2 + 4*i + j, 1, 2 + 4*i + (j + 1) % 4};
    EndIf
  EndFor
EndFor
Transfinite Curve{1:4} = 4;
Line(9) = {2, 6};
Line(10) = {4, 8};
Curve Loop(1) = {9, 5, 6, -10, -2, -1};
Curve Loop(2) = {10, 7, 8, -9, -4, -3};
Plane Surface(1) = {1};
Plane Surface(2) = {2};
If (mixed)
  ReverseMesh Surface{1};
  Recombine Surface{2};
EndIf
If (periodic)
  Periodic Curve{7, 8} = {5, 6} Rotate{{0, 0, 1}, {x, 0, z}, Pi};
EndIf
If (named)
  Physical Curve("Paroi déformée", 1) = {-1, 2:4};
  Physical Curve("outer", 2) = {5:8};
  Physical Surface("fluid", 1) = {1, 2};
Else
  Physical Curve(1) = {1:4};
  Physical Curve(2) = {5:8};
  Physical Surface(1) = {1, 2};
EndIf
If (twice)
  Physical Curve("cut", 3) = {9, 10};
  Physical Curve("all", 4) = {1:10};
  Physical Surface("north", 2) = {1};
  Physical Point("centre", 1) = {1};
EndIf
If (filled)
  Curve Loop(3) = {1:4};
  Plane Surface(3) = {3};
  Physical Surface(filled) = {3};
EndIf
