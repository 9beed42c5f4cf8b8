var x {1..3};
param rate;                     # error at rate: 'rate' has no value
param p {1..2};
param loop {i in 1..900} := loop[i mod 900 + 1];  # error at loop[i: in terms of itself
minimize f: rate*x[1];
minimize g: rate*x[2];
a: x[4] <= 1;                   # error at x[4]: there is no x[4]
b: x[1] <= p[2];                # error at p[2]: 'p[2]' has no value
c: x[1]/(2 - 2) <= 1;           # error at x[1]/: divides by zero
d: x[1] <= log(-1);             # error at log: has no value
e: x[x[1]] <= 1;                # error at x[1]]: depends on a variable
h: x[1] + 'a' <= 1;             # error at 'a': the word 'a'
i: x[1]*Infinity <= 1;          # error at x[1]*: infinite value
j: x[1] >= Infinity;            # error at j: infinite value
k: x[1] <= loop[1];
l: sum {t in 1..3 by 0} x[t] <= 1;  # error at 1..3: a step that moves
m: <<1; 2>> x[1] <= 1;          # error at <<: one slope more
