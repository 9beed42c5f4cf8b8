var x >= 0                  # error at 0: ';' is missing
var y;
minimize f: x + y           # error at y: ';' is missing
minimze g: x;               # error at minimze: did you mean 'minimize'
max h: x;                   # error at max: did you mean 'maximize'
minimize x^2;               # error at x^2: a name and a colon
x + y <= 1;                 # error at x +: a name and a colon
subject to c x <= 1;        # error at x <=: expected ':'
var u, v;                   # error at v;: one name at a time
var w[3];                   # error at [3: braces
rate = 3;                   # error at rate: param rate :=
a: x < 1;                   # error at <: write '<='
b: x != 1;                  # error at !=: continuous
d: 0 <= x >= 1;             # error at >=: split this one
e: x + y;                   # error at ;: expected '<=', '>=' or '='
minimize k: x <= 1;         # error at <=: subject to
display x                   # error at x: ';' is missing
subject to l: x +           # error at +: after '+'
var z;
