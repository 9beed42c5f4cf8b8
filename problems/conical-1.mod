# A strip cut in two by a pond
# The first feasible point is on the
# right, but the best is on the left.

var x1 >= -3, <= 3;
var x2 >= -1, <= 1;

# The target lies in the pond
minimize miss: (x1 - 0.2)^2
  + 2*(x2 + 0.1)^2;

# A tilted ellipse, wider than the strip
subject to pond:
  (x1 + 0.6*x2)^2/4 + x2^2/2.25 >= 1;

# The right-hand piece loses its top
subject to slope: x1 + 2*x2 <= 2.1;

option paretoscope_options
  "method=conical";
