# A portfolio of 200 assets
#
# The figures are made up. Returns move
# with five factors, so every pair of
# assets is correlated.
set ASSETS := 1..200;
set FACTORS := 1..5;
param gain{i in ASSETS} := 0.08 + 0.06*sin(7*i);
param own{i in ASSETS} := 0.05 + 0.04*sin(7*i + 1);
param load{i in ASSETS, k in FACTORS} := 0.04 + 0.1*cos(i*k + k);

var share{ASSETS} >= 0, <= 1;
maximize yield: sum{i in ASSETS} gain[i]*share[i];
minimize risk: sum{i in ASSETS} own[i]*share[i]^2
    + sum{k in FACTORS} (sum{i in ASSETS} load[i,k]*share[i])^2;
subject to budget: sum{i in ASSETS} share[i] = 1;
