# Three ranked aims, all with kinks
# Place a fire station: first for the
# farthest village, then for the drive
# along a street grid, then for the river.

var x >= 0.4, <= 7.6;
var y >= 0.7, <= 6.3;

minimize farthest: max(
  sqrt((x - 1)^2 + (y - 1)^2),
  sqrt((x - 7)^2 + (y - 2)^2),
  sqrt((x - 3)^2 + (y - 6)^2));
minimize drive: abs(x - 7) + abs(y - 5);
minimize river: abs(y - 0.2*x);

subject to district:
  (x - 4)^2/12 + (y - 3.5)^2/7 <= 1;

option paretoscope_options
  "method=concessions epsilon=1.5,1 \
  accuracy=1e-4";
