# Tanaka's rippled front
# TNK: the front lies in pieces on the
# feasible region's own edge

var x1 >= 0, <= pi;
var x2 >= 0, <= pi;

minimize f1: x1;
minimize f2: x2;

subject to ripple: x1^2 + x2^2
  >= 1 + 0.1*cos(16*atan2(x1, x2));
subject to disc:
  (x1 - 0.5)^2 + (x2 - 0.5)^2 <= 0.5;

option paretoscope_options
  "method=nsga2 generations=150";
