# Into a corner
# Example 4.2 of Shi, Xu and Sun (2024)

# With no equality, only the barrier acts
var x1 >= 1, := 2;
var x2 >= 0, := 1;

minimize f1: x1 + x2;
minimize f2: x1^2 - x2;

option paretoscope_options
  "method=penalty phi=exp2 \
   barrier=componentwise tolerance=1e-3";
