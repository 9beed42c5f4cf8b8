# A flat bowl and a curved valley
#
# No bounds and no constraints: the cap on the valley is the only non-convex set. The start breaks
# every useful cap, so the method must first find its way in.
# Example 2 of Huo and Tang (2025).

var x1 := 0;
var x2 := 0;

# Lowest at (1, 2).
minimize bowl: ((x1 - 1)^4 + 2*(x2 - 2)^4)/4;
# Follows the parabola x2 = x1^2, and is lowest at (1, 1).
minimize valley: (x2 - x1^2)^2 + (1 - x1)^2;

option paretoscope_options "method=muca points=60";
