# Near the centre, away from the lamp
# Example 4 of Huo and Tang (2025)
#
# Effort grows away from the centre, and
# glare fades. A cap on the glare cuts
# a round hole in the square.

var x1 >= -3, <= 3, := 3;
var x2 >= -3, <= 3, := 3;

minimize effort: x1^2 + 3*x2^2 + 1;
minimize glare: 1/(x1^2 + x2^2 + 1);

option paretoscope_options
  "method=muca points=60";
