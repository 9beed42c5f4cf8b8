var x; var y; var z {1..2};
a: 3(x + 1) <= 1;       # error at (x: to multiply, write '*'
b: 2x <= 1;             # error at x: between '2' and 'x'
c: (x - 2,5)^2 <= 1;    # error at 2,5: write 2.5
d: x <= 0,25;           # error at 0,25: write 0.25
e: (x + 1 * y <= 1;     # error at (x: never closed
f: x + 1) <= 1;         # error at ): closes no bracket
g: x + * y <= 1;        # error at * y: expected a number
h: sqrt x <= 1;         # error at sqrt: write sqrt(…)
i: atan2(x) <= 1;       # error at atan2: takes 2 arguments, not 1
j: |x| <= 1;            # error at |x: abs(…)
k: x @ y <= 1;          # error at @: U+0040
l: [x + 1]^2 <= 1;      # error at [x: group with (
m: z(1) <= 1;           # error at (1: square brackets
n: z <= 1;              # error at z: needs a subscript
o: z[1, 2] <= 1;        # error at z: takes 1 subscript, not 2
p: x[1] <= 1;           # error at x: not indexed
q: x <= 1e999;          # error at 1e999: too large
