var width; var x {1..2}; var a; var b;
var width;                  # error at width: already declared, on line 1
var sum;                    # error at sum: word of the language
c1: widht <= 1;             # error at widht: did you mean 'width'
c2: x2 <= 1;                # error at x2: did you mean 'x[2]'
c3: ab <= 1;                # error at ab: did you mean 'a*b'
c4: Sin(a) <= 1;            # error at Sin: did you mean 'sin'
c5: arctan(a) <= 1;         # error at arctan: did you mean 'atan'
c6: gamma(a) <= 1;          # error at gamma: no function
c7: e^a <= 1;               # error at e^: exp(x)
c8: depth <= 1;             # error at depth: declare it above
c9: a.dual <= 1;            # error at dual: no suffix
c10: c1 <= 1;               # error at c1 <: is a constraint
param p {1..p};             # error at p}: its own indexing
c11: p[1] <= 1;
