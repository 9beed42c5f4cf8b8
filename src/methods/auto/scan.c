#include "methods/auto/scan.h"

#include "numeric/vector.h"

/* The deepest dips of a grid are each looked at more closely, since a grid point seldom falls at
 * the bottom of a narrow one. */
#define DIPS 4
enum {
    ZOOM_POINTS = PS_BATCH / DIPS
};

typedef struct {
    double at;
    double merit;
} Dip;

typedef struct {
    PsWorker *worker;
    const PsGoal *goal;
    int variable;
    PsInterval window;
    Dip dips[DIPS]; /* the first starts at the current point */
} Line;

static void place(Line *line, int row, double at)
{
    ps_worker_point(line->worker, row)[line->variable] =
        ps_clamp(at, line->window.low, line->window.high);
}

static Dip look(const Line *line, int row)
{
    return (Dip){ps_worker_point(line->worker, row)[line->variable],
                 ps_worker_merit(line->worker, row, line->goal)};
}

static void keep_dip(Line *line, Dip dip)
{
    int worst = 1;
    for (int k = 2; k < DIPS; k++) {
        if (line->dips[k].merit > line->dips[worst].merit)
            worst = k;
    }
    if (dip.merit < line->dips[worst].merit)
        line->dips[worst] = dip;
}

static void find_dips(Line *line, int batches, double spacing)
{
    double first = line->window.low - gsl_rng_uniform(line->worker->random) * spacing;
    Dip last = {.merit = INFINITY};
    bool falling = false;
    for (int batch = 0; batch < batches; batch++) {
        for (int row = 0; row < PS_BATCH; row++)
            place(line, row, first + (batch * PS_BATCH + row) * spacing);
        ps_worker_evaluate(line->worker, PS_BATCH);
        for (int row = 0; row < PS_BATCH; row++) {
            Dip here = look(line, row);
            if (falling && here.merit >= last.merit)
                keep_dip(line, last);
            falling = here.merit < last.merit;
            last = here;
        }
    }
    if (falling)
        keep_dip(line, last);
}

static void zoom(Line *line, double radius)
{
    for (int row = 0; row < PS_BATCH; row++) {
        double share = (2.0 * (row % ZOOM_POINTS) + 1) / ZOOM_POINTS - 1;
        place(line, row, line->dips[row / ZOOM_POINTS].at + share * radius);
    }
    ps_worker_evaluate(line->worker, PS_BATCH);
    for (int row = 0; row < PS_BATCH; row++) {
        Dip here = look(line, row);
        if (here.merit < line->dips[row / ZOOM_POINTS].merit)
            line->dips[row / ZOOM_POINTS] = here;
    }
}

static Dip search_line(Line *line, Dip current, int batches)
{
    for (int k = 0; k < DIPS; k++)
        line->dips[k] = (Dip){current.at, k == 0 ? current.merit : INFINITY};
    double spacing = (line->window.high - line->window.low) / (batches * PS_BATCH - 2);
    find_dips(line, batches, spacing);

    /* A local solve finishes the work where the model is smooth. At a kink nothing else will. */
    int zooms = line->worker->search->problem->smooth ? MIN(batches, 2) : 9;
    for (int level = 0; level < zooms; level++) {
        zoom(line, spacing);
        spacing *= 2.0 / ZOOM_POINTS;
    }
    Dip best = current;
    for (int k = 0; k < DIPS; k++) {
        if (line->dips[k].merit < best.merit)
            best = line->dips[k];
    }
    return best;
}

PsCandidate *ps_scan(PsWorker *worker, const PsGoal *goal, const PsCandidate *from, int batches)
{
    const PsSearch *search = worker->search;
    int n = search->problem->variable_count;
    for (int row = 0; row < PS_BATCH; row++)
        ps_copy(n, from->x, ps_worker_point(worker, row));

    double start = ps_goal_merit(goal, from->f);
    double merit = start;
    int lines = MIN(n, ps_search_afford(search, 4.0 * n));
    int first = ps_worker_pick(worker, n);
    for (int k = 0; k < lines && !ps_search_stopped(search); k++) {
        int i = (first + k) % n;
        Line line = {worker, goal, i, ps_spread_window(search->spread, i, from->x[i])};
        Dip best = {from->x[i], merit};
        if (line.window.low < line.window.high)
            best = search_line(&line, best, batches);
        merit = best.merit;
        for (int row = 0; row < PS_BATCH; row++)
            ps_worker_point(worker, row)[i] = best.at;
    }
    return merit < start ? ps_local_measure(worker->local, ps_worker_point(worker, 0)) : NULL;
}
