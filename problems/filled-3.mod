# A bowl, a trough and a steep gorge
# Example 3.3 of Zhang and Xu (2011)

var x1 >= -10, <= 10, := 0;
var x2 >= -10, <= 10, := 0;

minimize bowl: x1^2 + x2^2;
minimize trough: (2 + x1)^2 + (2 - x1)^2;
minimize gorge: exp((x1 + x2)^2);

option paretoscope_options
  "method=filled weights=0.1,0.5";
