# Along a parabola
# Example 4.1 of Shi, Xu and Sun (2024)

var x1 >= 0.5, := 3;
var x2 >= 0, := 3;

minimize f1: x1 + x2;
minimize f2: x1^2 - x2;

# The penalty pulls the iterates on to it
subject to parabola:
  x2 = x1^2 - 3*x1 + 3;

option paretoscope_options
  "method=penalty barrier=componentwise";
