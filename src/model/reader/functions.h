/* The built-in functions. */
#pragma once

#include "model/reader/evaluator.h"

struct Function {
    const char *name;
    int least; /* arguments */
    int most;
    Value (*evaluate)(Evaluator *evaluator, const Expr *call);
    PsOp op;
    int set_argument; /* which argument is a set, counting from 1; 0 if none is */
};

const Function *ps_find_function(const char *name);
void ps_offer_functions(Spelling *spelling);

/* NULL past the last. */
const char *ps_function_name(int index);
