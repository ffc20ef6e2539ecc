// A 1200 x 800 mm plate with a flat stiffener, 80 mm high, along its middle.
a = 1200; b = 800; h = 80;
Point(1) = {0, 0, 0}; Point(2) = {0, b / 2, 0}; Point(3) = {0, b, 0}; Point(4) = {0, b / 2, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {2, 4};
Transfinite Curve{1, 2} = 5; Transfinite Curve{3} = 3;
p[] = Extrude{a, 0, 0}{Curve{1:3}; Layers{12}; Recombine;};

Physical Surface("plate") = {p[1], p[5]};
Physical Surface("stiffener") = {p[9]};
Physical Curve("fixed plate end") = {1, 2};
Physical Curve("fixed stiffener end") = {3};
Physical Curve("loaded plate end") = {p[0], p[4]};
Physical Curve("loaded stiffener end") = {p[8]};
Physical Curve("sides") = {Abs(p[3]), Abs(p[6])};
