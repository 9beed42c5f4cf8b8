/* Arithmetic on intervals. A result holds the exact value, and the rounded one, at every point of
 * the operands where the operation is defined. An end moves outwards only if it was inexact, so
 * 1 − x is still proved non-negative on [0, 1]. */
#pragma once

#include "model/interval.h"
#include "model/listing.h"

#include <math.h>

#define PS_INTERVAL_EMPTY ((PsInterval){INFINITY, -INFINITY})
#define PS_INTERVAL_WHOLE ((PsInterval){-INFINITY, INFINITY})
#define PS_INTERVAL_NON_NEGATIVE ((PsInterval){0, INFINITY})

static inline PsInterval ps_interval_point(double number)
{
    return isfinite(number) ? (PsInterval){number, number} : PS_INTERVAL_EMPTY;
}

static inline bool ps_interval_is_empty(PsInterval a)
{
    return a.low > a.high;
}

static inline bool ps_interval_holds(PsInterval a, double number)
{
    return a.low <= number && number <= a.high;
}

static inline bool ps_interval_is_zero(PsInterval a)
{
    return a.low == 0 && a.high == 0;
}

static inline PsInterval ps_interval_negate(PsInterval a)
{
    return (PsInterval){-a.high, -a.low};
}

static inline PsInterval ps_interval_meet(PsInterval a, PsInterval b)
{
    PsInterval both = {MAX(a.low, b.low), MIN(a.high, b.high)};
    return ps_interval_is_empty(both) ? PS_INTERVAL_EMPTY : both;
}

static inline PsInterval ps_interval_hull(PsInterval a, PsInterval b)
{
    return (PsInterval){MIN(a.low, b.low), MAX(a.high, b.high)};
}

/* a + b, rounded towards −∞. */
double ps_add_down(double a, double b);

PsInterval ps_interval_add(PsInterval a, PsInterval b);
PsInterval ps_interval_subtract(PsInterval a, PsInterval b);
PsInterval ps_interval_scale(double factor, PsInterval a);
PsInterval ps_interval_multiply(PsInterval a, PsInterval b);
PsInterval ps_interval_divide(PsInterval a, PsInterval b);
PsInterval ps_interval_power(PsInterval a, double exponent);

/* The non-negative numbers whose power lies in `a`. The exponent must not be 0. */
PsInterval ps_interval_root(PsInterval a, double exponent);

/* Any operation of one operand but a fixed power. */
PsInterval ps_interval_unary(PsOp op, PsInterval a);

/* The closure of the set on which such an operation is defined. */
PsInterval ps_interval_domain(PsOp op);

/* The range of a node over a box, given the `ranges` of the nodes before it. */
PsInterval ps_listing_range(const PsListing *listing, int node, const PsInterval *ranges,
                            const double *lower, const double *upper);
