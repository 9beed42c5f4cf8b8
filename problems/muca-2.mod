# A flat bowl and a curved valley
# Example 2 of Huo and Tang (2025)
#
# The cap on the valley is the only set
# that is not convex. The start breaks
# it, so the method must find a way in.

var x1 := 0;
var x2 := 0;

# Lowest at (1, 2)
minimize bowl:
  ((x1 - 1)^4 + 2*(x2 - 2)^4)/4;
# Along a parabola, lowest at (1, 1)
minimize valley:
  (x2 - x1^2)^2 + (1 - x1)^2;

option paretoscope_options
  "method=muca points=60";
