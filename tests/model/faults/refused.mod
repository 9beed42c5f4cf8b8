var n integer;              # error at integer: 'n' is integer
var b {1..2} binary;        # error at binary: only continuous
var k in {1, 2};            # error at in: only continuous
var x;
param p := 2*x;             # error at x: varies
var y <= x;                 # error at x: varies
include other.mod;          # error at include: cannot open a file
shell 'ls';                 # error at shell: run a command
data other.dat;             # error at other: second file
node a;                     # error at node: not the part
break;                      # error at break: inside 'for'
for {i in 1..2} { let x := j; let x := i; }  # error at j;: not declared
fix p;                      # error at p: takes a variable
option paretoscope_options method=muca;      # error at method: in quotes
/* left open                # error at /*: never ends
