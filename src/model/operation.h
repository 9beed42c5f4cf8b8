/* What each operation does to plain numbers. Folding, the tape and its batch path all come here,
 * which is why they agree to the last bit. */
#pragma once

#include "model/graph.h"

/* The derivatives of an operation on (a, b). Any of them may be infinite or NaN. */
typedef struct {
    double a;
    double b;
    double aa;
    double ab;
    double bb;
} PsPartials;

/* The derivatives where ps_op_value() gave `value`. A kink gets the mean of its two slopes. Sums,
 * products and choices have none here: the tape knows theirs. */
PsPartials ps_op_partials(PsOp op, double a, double b, double value);

/* Whether the operation is constant between its jumps. */
bool ps_op_is_stepped(PsOp op);

typedef double PsUnaryFunction(double);

/* The C library's function for the operation, or NULL if it has none of one argument. */
PsUnaryFunction *ps_op_function(PsOp op);
