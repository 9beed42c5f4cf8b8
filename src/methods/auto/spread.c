#include "methods/auto/spread.h"

#include "numeric/vector.h"

/* A range this many times a variable's size is too wide for uniform samples to find anything. */
#define WIDE_RANGE 1e3
/* One wider still stands for no bound at all. */
#define ENDLESS_RANGE 1e12
/* Samples reach this share past each bound and are put back on it, since optima often lie there. */
#define OVERSHOOT 0.06
/* The largest nudge, as a share of the range. */
#define NUDGE 0.05

struct PsSpread {
    int count;
    double *lower;
    double *upper;
    double *centre;
};

PsSpread *ps_spread_new(const PsModel *model, const double *lower, const double *upper)
{
    PsSpread *spread = g_new(PsSpread, 1);
    int n = model->variable_count;
    spread->count = n;
    spread->lower = g_memdup2(lower, n * sizeof(double));
    spread->upper = g_memdup2(upper, n * sizeof(double));
    spread->centre = g_memdup2(model->start, n * sizeof(double));
    /* Tightening rounds outwards, which must not carry a sample past the model's own bounds. */
    ps_clip(n, model->lower, model->upper, spread->lower);
    ps_clip(n, model->lower, model->upper, spread->upper);
    ps_clip(n, spread->lower, spread->upper, spread->centre);
    return spread;
}

void ps_spread_free(PsSpread *spread)
{
    g_free(spread->lower);
    g_free(spread->upper);
    g_free(spread->centre);
    g_free(spread);
}

/* The whole range if it is at most `widest` times the size of `around`; else `reach` times that
 * size on each side. */
static PsInterval stretch(const PsSpread *spread, int i, double around, double widest, double reach)
{
    double size = ps_max(1, fabs(around));
    if (spread->upper[i] - spread->lower[i] <= widest * size)
        return (PsInterval){spread->lower[i], spread->upper[i]};
    return (PsInterval){ps_max(spread->lower[i], around - reach * size),
                        ps_min(spread->upper[i], around + reach * size)};
}

PsInterval ps_spread_window(const PsSpread *spread, int variable, double around)
{
    return stretch(spread, variable, around, WIDE_RANGE, 10);
}

static double draw_between(PsInterval range, bool by_ratio, gsl_rng *random)
{
    double share = gsl_rng_uniform(random) * (1 + 2 * OVERSHOOT) - OVERSHOOT;
    if (by_ratio && range.low >= 0 && range.high > 100 * range.low)
        return range.high * pow(ps_max(range.low / range.high, 1e-6), share);
    return range.low + share * (range.high - range.low);
}

void ps_spread_draw(const PsSpread *spread, gsl_rng *random, double *x)
{
    /* All coordinates of a point share one scale, or few points would be near the centre. */
    double chance = gsl_rng_uniform(random);
    double reach = pow(10, 4 * chance * chance);
    int manner = (int)gsl_rng_uniform_int(random, 8);
    double widest = manner < 4 ? ENDLESS_RANGE : 100;
    for (int i = 0; i < spread->count; i++) {
        PsInterval range = stretch(spread, i, spread->centre[i], widest, reach);
        x[i] = draw_between(range, manner == 0, random);
    }
    ps_clip(spread->count, spread->lower, spread->upper, x);
}

void ps_spread_mutate(const PsSpread *spread, gsl_rng *random, int variable, double *x)
{
    PsInterval window = ps_spread_window(spread, variable, x[variable]);
    int halvings = (int)gsl_rng_uniform_int(random, 24) - 10;
    if (halvings <= 0) {
        x[variable] = draw_between(window, false, random);
    } else {
        double step = (2 * gsl_rng_uniform(random) - 1) * (window.high - window.low);
        x[variable] += ldexp(step, -halvings);
    }
    x[variable] = ps_clamp(x[variable], spread->lower[variable], spread->upper[variable]);
}

void ps_spread_kick(const PsSpread *spread, gsl_rng *random, double *x)
{
    int moves = 1 + (int)gsl_rng_uniform_int(random, 1 + spread->count / 2);
    for (int k = 0; k <= moves; k++)
        ps_spread_mutate(spread, random, (int)gsl_rng_uniform_int(random, spread->count), x);
}

void ps_spread_nudge(const PsSpread *spread, gsl_rng *random, double *x)
{
    for (int i = 0; i < spread->count; i++) {
        PsInterval window = ps_spread_window(spread, i, x[i]);
        double step = NUDGE * (window.high - window.low) * (1 + gsl_rng_uniform(random)) / 2;
        if (gsl_rng_uniform(random) < 0.5)
            step = -step;
        bool fits = x[i] + step >= window.low && x[i] + step <= window.high;
        x[i] += fits ? step : -step;
    }
}
