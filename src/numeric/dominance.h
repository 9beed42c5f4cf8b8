/* Pareto dominance among rows of objective values, all to be minimised and none of them NaN. */
#pragma once

#include <stdbool.h>

/* Whether a is nowhere worse than b. */
static inline bool ps_dominates_weakly(int objectives, const double *a, const double *b)
{
    for (int j = 0; j < objectives; j++) {
        if (a[j] > b[j])
            return false;
    }
    return true;
}

/* Whether a is nowhere worse than b, and somewhere better. */
static inline bool ps_dominates(int objectives, const double *a, const double *b)
{
    return ps_dominates_weakly(objectives, a, b) && !ps_dominates_weakly(objectives, b, a);
}

/* Finds the rows of f that no other dominates, keeping only the first of equal rows. Writes their
 * indices to `kept`, which has room for `count`, in lexicographic order of the rows, and gives
 * their number. It takes O(count · log count) for up to three objectives, and O(count · kept) at
 * worst for more. */
int ps_nondominated(int count, int objectives, const double *f, int *kept);
