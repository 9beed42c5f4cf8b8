# The nearest way out of an ellipsoid
# In three variables a cone has three
# edges, and the two partitions differ.

var x1 >= -3, <= 3;
var x2 >= -3, <= 3;
var x3 >= -3, <= 3;

minimize distance: (x1 - 0.4)^2
  + (x2 - 0.2)^2 + (x3 - 0.3)^2;

subject to shell:
  x1^2/4 + x2^2/2 + x3^2 >= 1;

# A lid shuts the shortest way
subject to lid: x3 + x2/4 <= 0.6;
subject to pipe: x2^2 + x3^2 <= 2;

option paretoscope_options
  "method=conical epsilon=1e-3";
