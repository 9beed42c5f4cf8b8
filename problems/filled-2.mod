# Penalised quadratics with a kink
# Example 3.2 of Zhang and Xu (2011)

var x1 >= 0, <= 3, := 1;
var x2 >= 0, <= 3, := 1;
var x3 >= 0, <= 3, := 1;
var x4 >= 0, <= 3, := 2.5;

var g0 = x1^2 + x2^2 + 2*x3^2 + x4^2
  - 5*x1 - 5*x2 - 21*x3 + 7*x4;
var h1 = x1^2 + x2^2 + 2*x3^2 + x4^2
  + x1 - x2 + x3 - x4 - 8;
var h2 = x1^2 + 2*x2^2 + x3^2 + 2*x4^2
  - x1 - x4 - 10;
var h3 = x1^2 + x2^2 + x3^2
  + 2*x1 - x2 - x4;

minimize kinked: g0 + 10*max(h1, h2);
minimize smooth: g0 + 10*h3 - 5;

option paretoscope_options
  "method=filled weights=0.5";
