# Two targets, two obstacles
# Example 1 of Huo and Tang (2025)

var x1 >= 0, <= 5, := 1;
var x2 >= 0, <= 3, := 3;

# Squared distances from two targets
# that lie out of reach
minimize miss_east: (x1 + x2 - 7.5)^2
  + (x2 - x1 + 3)^2/4;
minimize miss_north: (x1 - 1)^2/4
  + (x2 - 4)^2/2;

# Neither obstacle is convex
subject to cliff:
  (x1 - 2)^3/2 + x2 <= 2.5;
subject to wedge:
  x1 + x2 - 8*(x2 - x1 + 0.65)^2 <= 3.85;

option paretoscope_options
  "method=muca points=60";
