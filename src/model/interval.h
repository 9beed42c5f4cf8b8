/* Interval bounds, rounded outwards: what they exclude is proved impossible. */
#pragma once

#include "model/tape.h"

/* Empty when low > high. */
typedef struct {
    double low;
    double high;
} PsInterval;

/* Writes for each function an interval that holds every value it takes in the box, whose sides may
 * be infinite. An empty one means that the function is undefined throughout. */
void ps_evaluator_ranges(PsEvaluator *evaluator, const double *lower, const double *upper,
                         PsInterval *ranges);

/* Shrinks the box without losing any point at which every function is defined and within its
 * entry of `allowed`. False proves that there is no such point, and leaves the box meaningless.
 * This speaks of exact values: widen `allowed` by any tolerance that points are granted. */
bool ps_evaluator_tighten(PsEvaluator *evaluator, const PsInterval *allowed, double *lower,
                          double *upper);
