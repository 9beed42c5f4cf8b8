# A front with a corner
# Example 5 of Huo and Tang (2025)
#
# Also known as CONSTR. The steep part
# follows a constraint, and the gentle
# part the bound on height.

var width >= 0.1, <= 1, := 1;
var height >= 0, <= 5, := 0;

minimize footprint: width;
minimize slope: (1 + height)/width;

subject to reach: 9*width + height >= 6;
subject to balance:
  9*width - height >= 1;

option paretoscope_options
  "method=muca points=60";
