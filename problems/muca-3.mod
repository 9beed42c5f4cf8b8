# Three objectives on a square
# Example 3 of Huo and Tang (2025)
#
# With two objectives capped, the sweep
# is a grid and the front a surface.

var x1 >= 0, <= 5, := 0;
var x2 >= 0, <= 5, := 0;

# The squared distance from (2, 2)
minimize miss: (x1 - 2)^2 + (x2 - 2)^2;
minimize cost: 2*x1 + 3*x2;
# The only one that is not convex
minimize ripple: sin(x1) + x2^3;

option paretoscope_options
  "method=muca points=400";
