/* Small operations on arrays of n doubles. They are inline because n is often 2 or 3, where a call
 * into BLAS would cost more than the arithmetic. */
#pragma once

#include <math.h>
#include <stdbool.h>

/* Unlike fmax() and fmin() these compile to one instruction. If either is NaN they give b. */
static inline double ps_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double ps_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double ps_clamp(double value, double lower, double upper)
{
    return ps_min(ps_max(value, lower), upper);
}

static inline void ps_copy(int n, const double *from, double *to)
{
    for (int i = 0; i < n; i++)
        to[i] = from[i];
}

static inline void ps_fill(int n, double value, double *x)
{
    for (int i = 0; i < n; i++)
        x[i] = value;
}

/* x ← factor · x */
static inline void ps_scale(int n, double factor, double *x)
{
    for (int i = 0; i < n; i++)
        x[i] *= factor;
}

/* y ← y + factor · x */
static inline void ps_axpy(int n, double factor, const double *x, double *y)
{
    for (int i = 0; i < n; i++)
        y[i] += factor * x[i];
}

/* Moves x to the nearest point of a box. */
static inline void ps_clip(int n, const double *lower, const double *upper, double *x)
{
    for (int i = 0; i < n; i++)
        x[i] = ps_clamp(x[i], lower[i], upper[i]);
}

/* Four partial sums, so that each addition need not wait for the last. */
static inline double ps_dot(int n, const double *x, const double *y)
{
    double sums[4] = {0, 0, 0, 0};
    int i = 0;
    for (; i + 4 <= n; i += 4) {
        sums[0] += x[i] * y[i];
        sums[1] += x[i + 1] * y[i + 1];
        sums[2] += x[i + 2] * y[i + 2];
        sums[3] += x[i + 3] * y[i + 3];
    }
    for (; i < n; i++)
        sums[0] += x[i] * y[i];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/* The Euclidean length. */
static inline double ps_norm(int n, const double *x)
{
    return sqrt(ps_dot(n, x, x));
}

/* The largest magnitude. It passes over NaN. */
static inline double ps_norm_max(int n, const double *x)
{
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = ps_max(fabs(x[i]), largest);
    return largest;
}

static inline double ps_distance_squared(int n, const double *x, const double *y)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += (x[i] - y[i]) * (x[i] - y[i]);
    return sum;
}

static inline double ps_distance(int n, const double *x, const double *y)
{
    return sqrt(ps_distance_squared(n, x, y));
}

static inline bool ps_all_finite(int n, const double *x)
{
    for (int i = 0; i < n; i++) {
        if (!isfinite(x[i]))
            return false;
    }
    return true;
}
