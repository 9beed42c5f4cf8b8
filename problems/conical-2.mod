# Siting a depot outside a reserve
# Distances are in km.

set TOWNS;
param east{TOWNS};
param north{TOWNS};
param loads{TOWNS};   # lorries a day

param reserve_x := 5; # its centre
param reserve_y := 4.5;
param clearance := 2.5;
param station_x := 4; # fire station
param station_y := 2;
param cover := 4.5;   # its range

# Where the depot stands
var x >= 0, <= 10;
var y >= 0, <= 9;

# Lorry-km a day, as the crow flies
minimize haulage: sum{t in TOWNS}
  loads[t]*sqrt((x - east[t])^2
    + (y - north[t])^2);

subject to reserve: (x - reserve_x)^2
  + (y - reserve_y)^2 >= clearance^2;
subject to fire: (x - station_x)^2
  + (y - station_y)^2 <= cover^2;

# Keep to this side of the river
subject to river: x - y <= 4;

option paretoscope_options
  "method=conical epsilon=1e-3";

data;
param: TOWNS: east north loads :=
  Ash         1    2     6
  Birch       2    8     5
  Cedar       8    8     7
  Elm         9    2     5;
