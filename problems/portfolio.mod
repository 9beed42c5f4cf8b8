# A portfolio of five assets
# Yearly figures, made up for the example

set ASSET;
param mean {ASSET};    # return, %
param spread {ASSET};  # its deviation, %

# The correlation of any two assets
param linkage >= 0, <= 0.9, := 0.25;
# The largest share of any one
param most >= 0.25, <= 1, := 0.6;

var share {ASSET} >= 0, <= most;

# The variance of the return
minimize risk: (1 - linkage)
  *sum {a in ASSET} (spread[a]*share[a])^2
  + linkage*(sum {a in ASSET}
    spread[a]*share[a])^2;
maximize gain:
  sum {a in ASSET} mean[a]*share[a];

subject to budget:
  sum {a in ASSET} share[a] = 1;

data;
param: ASSET: mean spread :=
  bonds     3.5   5
  shares    8    16
  property  6    12
  gold      4    15
  ventures 12    30;
