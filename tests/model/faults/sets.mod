set S := 1..3; set A := S cross S; var x;
a: sum {i = 1..3} x <= 1;       # error at = 1: write 'in'
b: sum {i in 3} x <= 1;         # error at 3: a set is needed
c: sum {i in A} x <= 1;         # error at A: dimension 2, but 1
d: x + S <= 1;                  # error at S: this is a set
e: card(S union A) <= x;        # error at A: dimension 2, but 1
f: sum x <= 1;                  # error at sum: needs an indexing
g: sum {i in S} x + i <= 1;     # error at i <=: not declared
set T := {1, S};                # error at S}: 'union'
set U dimen 21;                 # error at 21: from 1 to 20
