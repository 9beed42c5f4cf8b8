param n integer := 2.5;         # error at 2.5: 'n' is 2.5, but it must be an integer
param p {1..2} >= 0;
param q {1..9};
param r in 1..3 := 4;           # error at 4: must be in the set
set S within 1..3 := {2, 5};    # error at {2: member (5)
check {i in 1..3}: i < 3;       # error at i < 3: fails for [3]
var x {i in 1..2} >= i, <= 1;   # error at x: no value of 'x[2]'
var y >= 0;
fix y := -1;                    # error at y: outside its bounds
data;
param p := 2 -1;                # error at -1: 'p[2]' is -1, but it must be >= 0
param q := 10 1;                # error at 1;: no q[10]: 'q' is indexed over {1, 2, 3, …, 9}
