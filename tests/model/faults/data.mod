set S; set R; param n; param m; param a {1..2}; param b {1..2, 1..2}; param c {1..2}; param d {1..2};
data;
set S := p q p;                 # error at p;: listed twice
set R := 1..3;                  # error at 1..3: cannot hold a range
param n := 2,5;                 # error at 2,5: write 2.5
param m := many;                # error at many: needs a number
param a := 1 5 2;               # error at 2;: 'a[2]' is missing
param c: 1 2 := 1 3 4;          # error at :: two free subscripts
param: a b := 1 2 3;            # error at b: cannot share a table
param b := [1] 2;               # error at [1]: needs 2
param dd := 1 2;                # error at dd: did you mean 'd'
param d := 1 2 1 3;             # error at 3: already has data
