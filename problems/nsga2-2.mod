# Five pieces in thirty variables
# ZDT3 of Zitzler, Deb and Thiele

param n := 30;
var x{1..n} >= 0, <= 1;

# On the front, g is at its least, 1
var g = 1 + 9*sum{i in 2..n} x[i]/(n - 1);

minimize f1: x[1];
minimize f2: g - sqrt(g*x[1])
  - x[1]*sin(10*pi*x[1]);

option paretoscope_options
  "method=nsga2 generations=250";
