/* The pattern search of Hooke and Jeeves: poll along each axis, and repeat a move that gained. */
#pragma once

#include "numeric/direct.h"

typedef struct PsPatternSearch PsPatternSearch;

/* A workspace for problems of this size. No search allocates, or depends on an earlier one. */
PsPatternSearch *ps_pattern_search_new(int variable_count);
void ps_pattern_search_free(PsPatternSearch *search);

/* Moves x, which is within the box and has `value`, to the best point reached. Returns the value
 * there. */
double ps_pattern_search_minimise(PsPatternSearch *search, const PsDirect *problem, double *x,
                                  double value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsPatternSearch, ps_pattern_search_free)
