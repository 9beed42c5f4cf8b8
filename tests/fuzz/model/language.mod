set S := {'a', 'b'} ordered; set P within S cross S; set N := setof {i in 1..6 by 2} i*i;
param n integer >= 1 default 3; param w {S, S} default 0; param t symbolic := 'x' & 'y';
param f {i in 0..n} := if i = 0 then 1 else i*f[i - 1];
var x {i in 1..n} in [-1, f[i]] := 0.5; var y {S} >= 0; var d = <<0, 1; -1, 0, 2>> x[1];
maximize g: sum {(a, b) in P: w[a,b] > 0} w[a,b]*y[a] - d² + min {i in 1..n} x[i];
c {s in S}: 0 ≤ y[s] + y[nextw(s, S)] <= card(N);
check: n < 9;
for {i in 1..n} { let x[i] := i/10; }
repeat while x[1].val < 0.3 { let x[1] := x[1].val + 0.1; }
fix x[2] := 0;
data;
set P := (a, b) (b, *) a;
param w (tr): a b := a . 1 b 2 .;
var y := a 1;
