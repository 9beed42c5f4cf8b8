# Placing a recycling plant
# Near enough to serve four towns, and far
# enough not to trouble them. In km.

set TOWN;
param east {TOWN};
param north {TOWN};
param people {TOWN};  # thousands

# The lake, by its radius
param lake >= 0.2, <= 2.5, := 1.3;

var x >= 0, <= 10;
var y >= 0, <= 8;
var distance {t in TOWN} = sqrt(0.01
  + (x - east[t])^2 + (y - north[t])^2);

minimize haulage:
  sum {t in TOWN} people[t]*distance[t];
# Noise falls with the square of distance
minimize nuisance: sum {t in TOWN}
  people[t]/(1 + distance[t]^2);

subject to shore:
  (x - 5)^2 + (y - 4.5)^2 >= lake^2;

data;
param: TOWN: east north people :=
  Ash    2    2    12
  Birch  8    1.5   8
  Cedar  7.5  6.5  15
  Dale   2.5  6.5   5;
