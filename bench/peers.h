/* Other libraries' ways to a front. They evaluate the model through our own tape, so what is
 * compared is the methods. This header is read as C++ too. */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* A model over the unit box. Its functions are the objectives, all minimised, then the
 * inequalities (at most 0), then the equalities. */
typedef struct Problem Problem;

struct Problem {
    int variables;
    int objectives;
    int inequalities;
    int equalities;
    const double *start;

    /* The functions' values at u, which last until the next call. */
    const double *(*evaluate)(Problem *problem, const double *u);
    /* At the point last evaluated. */
    void (*gradient)(Problem *problem, int function, double *gradient);
    /* The sum of what the constraints are broken by there, beyond the tolerance. */
    double (*violation)(Problem *problem);
};

/* Each appends about `points` rows of u to `found`. */
void peer_nlopt(Problem *problem, int points, unsigned seed, GArray *found);
void peer_pagmo(Problem *problem, int points, unsigned seed, GArray *found);

G_END_DECLS
