/* The automatic method beside its peers, on each of the given models that has a front and bounds:
 * processor time on one thread, and cover. It prints a Markdown table. */
#include "harness.h"
#include "numeric/dominance.h"
#include "problem.h"

#include <math.h>
#include <stdio.h>

/* The reference front is all that anyone found, and this many more points from a harder search. */
#define REFERENCE "points=2000 effort=10"
#define LEAST_FRONT 10

typedef void (*Peer)(Problem *problem, int points, unsigned seed, GArray *found);

static const struct {
    const char *name;
    Peer solve;
} solvers[] = {
    {"Automatic"},
#ifdef HAVE_NLOPT
    {"NLopt", peer_nlopt},
#endif
#ifdef HAVE_PAGMO
    {"pagmo", peer_pagmo},
#endif
};

#define SOLVERS ((int)G_N_ELEMENTS(solvers))

/* One solver on one model, with a seed for each repeat. */
typedef struct {
    double ms[REPEATS];
    GArray *fronts[REPEATS]; /* rows of minimised objectives */
} Trials;

static GArray *rows_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(double));
}

static GArray *our_front(PsModel *model, const char *settings)
{
    g_autoptr(PsRun) run = bench_solve(model, "auto", settings, &(PsRunOptions){.threads = 1});
    const GPtrArray *points = ps_run_result(run)->points;
    GArray *front = rows_new();
    for (guint i = 0; i < points->len; i++) {
        for (int j = 0; j < model->objective_count; j++) {
            double value = model->objectives[j].sign * ((PsPoint *)points->pdata[i])->f[j];
            g_array_append_val(front, value);
        }
    }
    return front;
}

static GArray *peer_front(Peer peer, Problem *problem, int points, int seed)
{
    g_autoptr(GArray) found = rows_new();
    peer(problem, points, seed, found);
    GArray *front = rows_new();
    for (guint i = 0; i < found->len; i += problem->variables) {
        const double *values = problem->evaluate(problem, &g_array_index(found, double, i));
        if (problem->violation(problem) == 0)
            g_array_append_vals(front, values, problem->objectives);
    }
    return front;
}

static Trials try_solver(Peer peer, PsModel *model, Problem *problem)
{
    Trials trials;
    int points = model->objective_count == 2 ? 100 : 200;
    for (int i = 0; i < REPEATS; i++) {
        g_autofree char *settings = g_strdup_printf("points=%d seed=%d", points, i + 1);
        double began = bench_cpu_ms();
        trials.fronts[i] =
            peer ? peer_front(peer, problem, points, i + 1) : our_front(model, settings);
        trials.ms[i] = bench_cpu_ms() - began;
    }
    return trials;
}

static GArray *best_of(const GArray *rows, int m)
{
    g_autofree int *kept = g_new(int, rows->len / m);
    int count = ps_nondominated((int)rows->len / m, m, (const double *)rows->data, kept);
    GArray *best = rows_new();
    for (int i = 0; i < count; i++)
        g_array_append_vals(best, &g_array_index(rows, double, (size_t)kept[i] * m), m);
    return best;
}

static double span(const GArray *rows, int m, int objective)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (guint i = objective; i < rows->len; i += m) {
        low = fmin(low, g_array_index(rows, double, i));
        high = fmax(high, g_array_index(rows, double, i));
    }
    return high > low ? high - low : 1;
}

/* The most by which a front falls short of any reference point, as a share of the range. */
static double cover(const GArray *front, const GArray *reference, int m)
{
    double spans[PS_MOST_OBJECTIVES];
    for (int j = 0; j < m; j++)
        spans[j] = span(reference, m, j);
    double worst = 0;
    for (guint r = 0; r < reference->len; r += m) {
        const double *wanted = &g_array_index(reference, double, r);
        double nearest = INFINITY;
        for (guint p = 0; p < front->len; p += m) {
            double shortfall = 0;
            for (int j = 0; j < m; j++)
                shortfall =
                    fmax(shortfall, (g_array_index(front, double, p + j) - wanted[j]) / spans[j]);
            nearest = fmin(nearest, shortfall);
        }
        worst = fmax(worst, nearest);
    }
    return worst;
}

/* Prints a solver's cells and frees its fronts. Gives its time. */
static double report(Trials *trials, const GArray *reference, int m)
{
    double covers[REPEATS];
    for (int i = 0; i < REPEATS; i++) {
        covers[i] = cover(trials->fronts[i], reference, m);
        g_array_unref(trials->fronts[i]);
    }
    double ms = bench_median(trials->ms, REPEATS);
    double share = bench_median(covers, REPEATS);
    if (isfinite(share))
        printf(" %.1f | %.2f%% |", ms, 100 * share);
    else
        printf(" %.1f | no point |", ms);
    return ms;
}

/* Prints a model's row, and adds the logarithm of each solver's time to `totals`. False if the
 * model is not one to compare on. */
static bool compare(const char *path, double *totals)
{
    g_autoptr(PsModel) model = bench_read(path);
    g_autoptr(Problem) problem = problem_new(model);
    int m = model->objective_count;
    if (m < 2 || !problem)
        return false;
    g_autoptr(GArray) all = our_front(model, REFERENCE);
    if ((int)all->len < LEAST_FRONT * m)
        return false;

    Trials trials[SOLVERS];
    for (int s = 0; s < SOLVERS; s++) {
        trials[s] = try_solver(solvers[s].solve, model, problem);
        for (int i = 0; i < REPEATS; i++)
            g_array_append_vals(all, trials[s].fronts[i]->data, trials[s].fronts[i]->len);
    }
    g_autoptr(GArray) reference = best_of(all, m);
    g_autofree char *name = g_path_get_basename(path);
    printf("| `%s` |", name);
    for (int s = 0; s < SOLVERS; s++)
        totals[s] += log(report(&trials[s], reference, m));
    printf("\n");
    return true;
}

int main(int argc, char **argv)
{
    printf("| Model |");
    for (int s = 0; s < SOLVERS; s++)
        printf(" %s, ms | cover |", solvers[s].name);
    printf("\n|---|");
    for (int s = 0; s < SOLVERS; s++)
        printf("--:|--:|");
    printf("\n");

    double totals[SOLVERS] = {0};
    int models = 0;
    for (int i = 1; i < argc; i++)
        models += compare(argv[i], totals);
    printf("| geometric mean |");
    for (int s = 0; s < SOLVERS; s++)
        printf(" %.1f | |", exp(totals[s] / models));
    printf("\n");
    return 0;
}
