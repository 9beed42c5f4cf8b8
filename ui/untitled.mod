# A new model
# Change it, then press Solve.

var x >= 0, <= 4;
var y >= 0, <= 4;

minimize cost: x^2 + y^2;
minimize risk: (x - 4)^2 + (y - 3)^2;

subject to budget: x + 2*y <= 8;
