/* The tolerances of the QP and SQP solvers. */
#pragma once

#include <float.h>

/* The error of a computed sum, as a share of the sizes of its terms. */
#define PS_ROUNDING (4 * DBL_EPSILON)

/* Cancellation inside a function can make its error this many times the estimate. */
#define PS_HIDDEN_NOISE 1e4

/* A pivot below this share of its diagonal entry has fewer than three correct digits. */
#define PS_PIVOT_TOLERANCE 1e-13

/* A normal depends on others if less than this share of it lies outside their span. It allows for
 * the digits that an ill-conditioned factor loses. */
#define PS_DEPENDENCE_TOLERANCE 1e-11

/* The error of a QP's step, as a share of its largest entry. */
#define PS_STEP_ROUNDING 1e-14

/* A QP's solution that has shrunk by this factor has too few digits left to be corrected. */
#define PS_CANCELLATION 1e6

/* The default accuracy of a KKT point. Newton's method usually overshoots it by far. */
#define PS_SQP_OPTIMALITY 1e-8

/* The default violation of a row: well inside what a reported point is allowed. */
#define PS_SQP_FEASIBILITY 1e-9

/* An inequality is excused its rounding error up to this multiple of the tolerance. Beyond that,
 * steps aim inside it. */
#define PS_SQP_COARSE 10

/* Where rounding ends all progress, a point within this multiple of the tolerances is solved. */
#define PS_SQP_ACCEPTABLE 100

/* So is a feasible point whose Newton step is this share of the variables' scales. */
#define PS_SQP_AT_REST 1e-13

/* Curvature below this share of the slope is none: the Newton step would be all rounding error. */
#define PS_SQP_FLAT 1e-10

/* Negative curvature below this share of the Hessian may come from the multipliers' error. */
#define PS_SQP_SADDLE 1e-6

/* Over a scaled step this short, derivatives are taken to stay as they were. */
#define PS_SQP_NEARBY 1e-3

/* A search that keeps less than this share of the step has found the model badly wrong. */
#define PS_SQP_DEEP_CUT 0.05

/* The violation is at a local minimum when a step promises to remove less than this share. */
#define PS_SQP_LEAST_VIOLATION 1e-6

/* A variable this many times its starting size has lost nearly all the digits of that start. */
#define PS_SQP_RUNAWAY 1e13
