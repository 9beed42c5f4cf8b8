# Cutting planes close in on a lens
# Both limits are curved, so each stage
# wraps its set in a polygon, cut by cut.

var wheat >= 1, <= 5;
var beans >= 0, <= 5.5;

maximize profit: 3*wheat + 2*beans;
maximize soil: 2*beans - wheat;
minimize labour: (wheat - 1)^2
  + (beans - 2)^2;

subject to water:
  (wheat - 2)^2 + (beans - 2.5)^2 <= 8;
subject to rotation:
  (wheat - 4)^2 + (beans - 3)^2 <= 8;

option paretoscope_options
  "method=concessions epsilon=4,2 \
  delta=2,1.2 accuracy=1e-3";
