// The rectangle [0, 2] x [0, 1] at height z, periodic in x, with every awkward kind of physical group.
DefineConstant[z = 0];
Point(1) = {0, 0, z, 0.6}; Point(2) = {1, 0, z, 0.6}; Point(3) = {2, 0, z, 0.6};
Point(4) = {2, 1, z, 0.6}; Point(5) = {1, 1, z, 0.6}; Point(6) = {0, 1, z, 0.6};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6};
Curve Loop(2) = {7, -4, -3, -2}; // Clockwise.
Plane Surface(1) = {1};
Plane Surface(2) = {2};
Periodic Curve{3} = {-6} Translate{2, 0, 0};
Physical Curve("entrée", 1) = {6};
Physical Curve("all round", 2) = {1, 2, -3, 4, 5, 6};
Physical Curve("screen", 3) = {7};
Physical Curve(7) = {3};
Physical Surface("left", 1) = {1};
Physical Surface("both", 2) = {1, -2};
Physical Surface(7) = {2};
