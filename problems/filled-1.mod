# A plane, a crease and a bowl
# Example 3.1 of Zhang and Xu (2011)

var x1 >= -4, <= 4, := 1;
var x2 >= -4, <= 4, := 1;

minimize plane: 5*x1 + x2;
minimize crease: abs(x1 + x2);
minimize bowl: x1^2 + x2^2 + 4*x2;

option paretoscope_options
  "method=filled weights=0.2319,0.1022";
