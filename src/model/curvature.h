/* What is known of a function's shape over a box. */
#pragma once

#include "model/graph.h"

typedef enum {
    PS_CURVATURE_LINEAR,
    PS_CURVATURE_CONVEX,
    PS_CURVATURE_CONCAVE,
    PS_CURVATURE_NEITHER,
    PS_CURVATURE_UNKNOWN,
} PsCurvature;

typedef enum {
    PS_VERDICT_OPEN,
    PS_VERDICT_PROVED,
    PS_VERDICT_DISPROVED,
} PsVerdict;

/* Convex means that the function is also defined on a convex part of the box; so does concave. */
typedef struct {
    PsVerdict convex;
    PsVerdict concave;
    bool smooth;     /* it has no kink and no jump in the box */
    bool continuous; /* it has no jump */
} PsNature;

/* Writes the nature of each of `roots` over the box. Proofs come from composition rules,
 * eigenvalues of quadratics and interval Hessians; disproofs from seeded samples. */
void ps_nature_find(const PsGraph *graph, int variable_count, const double *lower,
                    const double *upper, const int *roots, int root_count, PsNature *natures);

/* The nature of sign · function, for a sign of ±1. */
PsNature ps_nature_signed(PsNature nature, double sign);

PsCurvature ps_nature_curvature(PsNature nature);
