# A small concession, a long slide
# The cost is almost flat along the quay,
# so giving up 0.1 of it lets the depot
# slide 5.7 units east. δ holds it at 2;
# set delta to inf to let it go.

var east >= 0, <= 8;
var north >= 0.8, <= 5;

minimize cost: north + 0.01*east;
minimize trip: (east - 8)^2
  + (north - 2)^2;

subject to quay:
  north >= 1 + 0.002*(east - 1)^2;

option paretoscope_options
  "method=concessions epsilon=0.1 \
  delta=2";
