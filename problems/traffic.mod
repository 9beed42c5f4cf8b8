# Traffic on a small network
# Example 5.1 of Shi, Xu and Sun (2024)

set ROADS;
set TRIPS;  # an origin and a destination
set ROUTES; # the ways to make the trips
set COSTS;  # two measures of a journey

param capacity{ROADS};
param demand{TRIPS};
param guess{ROUTES};

# 1 if the route makes the trip
param serves{TRIPS, ROUTES} default 0;
# 1 if the route takes the road
param takes{ROADS, ROUTES} default 0;

# A road's cost to a route with flow h is
# base + lin*h + quad*h^2 + cube*h^3
param base{ROADS, COSTS} default 0;
param lin{ROADS, COSTS} default 0;
param quad{ROADS, COSTS} default 0;
param cube{ROADS, COSTS} default 0;

# The traffic on each route
var flow{r in ROUTES} >= 0, := guess[r];

# Summed over the roads of every route
minimize cost{c in COSTS}:
  sum{e in ROADS, r in ROUTES}
    takes[e,r]*(base[e,c]
      + lin[e,c]*flow[r]
      + quad[e,c]*flow[r]^2
      + cube[e,c]*flow[r]^3);

# No road carries more than it can
subject to room{e in ROADS}:
  sum{r in ROUTES} takes[e,r]*flow[r]
    <= capacity[e];

# Everybody gets there
subject to served{t in TRIPS}:
  sum{r in ROUTES} serves[t,r]*flow[r]
    = demand[t];

option paretoscope_options
  "method=penalty phi=sum";

data;

set ROADS := e1 e2 e3 e4 e5;
set TRIPS := from1to4 from3to4;
set ROUTES := 1 2 3 4;
set COSTS := time money;

param capacity :=
  e1 3  e2 2  e3 1  e4 4  e5 3;
param demand := from1to4 3  from3to4 4;
param guess := 1 1  2 1  3 0.5  4 1;

param serves: 1 2 3 4 :=
  from1to4    1 1 . .
  from3to4    . . 1 1;

param takes: 1 2 3 4 :=
  e1         1 . . .
  e2         . 1 . .
  e3         . . 1 .
  e4         . . . 1
  e5         1 . 1 .;

param:     base lin quad cube :=
  e1 time    1   .  0.5   .
  e1 money   .   .   1    .
  e2 time    5   3   1    .
  e2 money   2   4   .    1
  e3 time    2   .   1    .
  e3 money   3   .   1    .
  e4 time    4   1   .    .
  e4 money   5   1   .    .
  e5 time    .   .   1    .
  e5 money   .   1   .    .;
