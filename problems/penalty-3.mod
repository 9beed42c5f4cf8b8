# A front from shifts
# Example 4.3 of Shi, Xu and Sun (2024)

# Each x from 0 to 2 is Pareto optimal.
# The shift (a, 0), for a from -6 to 0,
# finds x = (5 - sqrt(25 + 4*a))/2.
var x >= 0, := 1;

minimize f1: x;
minimize f2: x^2 - 4*x;

option paretoscope_options
  "method=penalty points=25";
