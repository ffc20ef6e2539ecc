// A 3 m I-beam whose top flange and upper web are cut away at the left end.
span = 3000; depth = 380; b = 150; cope = 300; cut = 90; size = 45;
Point(1) = {0, 0, 0, size}; Point(2) = {span, 0, 0, size}; Point(3) = {span, 0, depth, size};
Point(4) = {cope, 0, depth, size}; Point(5) = {cope, 0, depth - cut, size / 2}; Point(6) = {0, 0, depth - cut, size};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1:6}; Plane Surface(1) = {1}; Recombine Surface{1};
Transfinite Curve{1} = 41; Transfinite Curve{3} = 37; Transfinite Curve{2, 5, 6} = 7; Transfinite Curve{4} = 3;
l[] = Extrude{0, b / 2, 0}{Curve{1, 3}; Layers{1}; Recombine;};
r[] = Extrude{0, -b / 2, 0}{Curve{1, 3}; Layers{1}; Recombine;};

Physical Surface("web") = {1};
Physical Surface("flanges") = {l[1], l[5], r[1], r[5]};
Physical Curve("coped end") = {6};
Physical Curve("far end") = {2};
Physical Curve("top of web") = {3};
Physical Point("corner") = {2};
