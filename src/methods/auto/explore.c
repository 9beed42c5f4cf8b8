/* Following a front finds only what is joined to it. Three searches look for the rest: local
 * solves from far away, scans along each variable, and an evolution of the front's own points.
 * They go on, harder each time, for as long as they bring news. */
#include "methods/auto/aim.h"
#include "methods/auto/best.h"
#include "methods/auto/evolve.h"
#include "methods/auto/scan.h"
#include "methods/auto/tell.h"
#include "numeric/vector.h"

#include <glib/gi18n-lib.h>

/* A round at intensity 1. */
#define PROBES 24
#define SCANS 2
#define GENERATIONS 2
#define BROODS 8 /* batches of children in a generation */

#define MOST_INTENSITY 16
#define MOST_ROUNDS 24

typedef struct {
    PsFront *front;
    int intensity;
    double finest;     /* half the step of an even front with the usual number of points */
    double resolution; /* a child joins the archive if no member covers it this closely */
    GPtrArray *broods[BROODS];
    bool news;
} Expedition;

static const PsCandidate *any_member(PsWorker *worker, const PsArchive *archive)
{
    return ps_archive_member(archive, ps_worker_pick(worker, ps_archive_size(archive)));
}

static PsCandidate *probe_task(PsWorker *worker, int index, void *data)
{
    const PsArchive *archive = ((const Expedition *)data)->front->archive;
    const PsSearch *search = worker->search;
    const PsCandidate *target = any_member(worker, archive);
    if (index % 2 == 0) {
        ps_spread_draw(search->spread, worker->random, worker->x);
    } else {
        ps_copy(search->problem->variable_count, target->x, worker->x);
        ps_spread_kick(search->spread, worker->random, worker->x);
    }
    PsGoal goal = ps_goal_through(archive, target->z, NULL);
    PsStart start = {.x = worker->x, .max_iterations = PS_WARM_ITERATIONS};
    return ps_ray_solve(worker, _("Probe"), &goal, start);
}

static PsCandidate *scan_task(PsWorker *worker, int index, void *data)
{
    const Expedition *expedition = data;
    const PsArchive *archive = expedition->front->archive;
    const PsCandidate *target = any_member(worker, archive);
    PsGoal goal = ps_goal_through(archive, target->z, NULL);
    /* A variable often serves only some objectives, and the ray alone would hardly notice. */
    for (int j = 0; j < goal.count; j++)
        goal.weight[j] = 0.05 / archive->range[j];
    PsCandidate *lower = ps_scan(worker, &goal, target, expedition->intensity > 1 ? 4 : 1);
    if (lower != NULL) {
        goal = ps_goal_through(archive, target->z, NULL);
        ps_best_polish(worker, _("Scan"), &goal, &lower);
    }
    return lower;
}

static void make_child(PsWorker *worker, const PsArchive *archive, const PsCandidate *parent,
                       double *child)
{
    const PsSearch *search = worker->search;
    int n = search->problem->variable_count;
    int manner = ps_worker_pick(worker, 8);
    ps_copy(n, parent->x, child);
    if (manner == 0) {
        ps_spread_draw(search->spread, worker->random, child);
    } else if (manner <= 3) {
        ps_spread_mutate(search->spread, worker->random, ps_worker_pick(worker, n), child);
    } else if (manner <= 5) {
        int i = ps_worker_pick(worker, n);
        child[i] = any_member(worker, archive)->x[i];
    } else {
        PsParents parents = {.parent = parent->x, .base = parent->x};
        parents.plus = any_member(worker, archive)->x;
        parents.minus = manner == 6 ? parent->x : any_member(worker, archive)->x;
        ps_breed(worker, parents, child);
    }
}

/* A child is worth keeping if it beats its parent, or lies where no member does. */
static bool is_welcome(const Expedition *expedition, const PsCandidate *parent, const double *f)
{
    const PsArchive *archive = expedition->front->archive;
    double z[PS_MOST_OBJECTIVES];
    ps_archive_normalise(archive, f, z);
    double lead = -INFINITY;
    double lag = -INFINITY;
    for (int j = 0; j < archive->objective_count; j++) {
        lead = ps_max(parent->z[j] - z[j], lead);
        lag = ps_max(z[j] - parent->z[j], lag);
    }
    if (lag <= 0)
        return lead > PS_LEAST_NEED;
    return lead > expedition->resolution && !ps_archive_covers(archive, z, expedition->resolution);
}

static PsCandidate *brood_task(PsWorker *worker, int index, void *data)
{
    Expedition *expedition = data;
    const PsArchive *archive = expedition->front->archive;
    const PsCandidate *parents[PS_BATCH];
    for (int row = 0; row < PS_BATCH; row++) {
        parents[row] = any_member(worker, archive);
        make_child(worker, archive, parents[row], ps_worker_point(worker, row));
    }
    ps_worker_evaluate(worker, PS_BATCH);
    for (int row = 0; row < PS_BATCH; row++) {
        if (ps_violation_is_negligible(worker->violations[row]) &&
            is_welcome(expedition, parents[row], ps_worker_values(worker, row)))
            g_ptr_array_add(expedition->broods[index], ps_worker_candidate(worker, row));
    }
    return NULL;
}

/* Takes the candidates, and leaves the array empty. */
static void take_in(Expedition *expedition, GPtrArray *found)
{
    PsArchive *archive = expedition->front->archive;
    double surprise = ps_max(expedition->front->level, expedition->resolution);
    for (guint k = 0; k < found->len; k++) {
        PsCandidate *candidate = found->pdata[k];
        if (candidate == NULL)
            continue;
        ps_archive_normalise(archive, candidate->f, candidate->z);
        bool uncovered = !ps_archive_covers(archive, candidate->z, surprise);
        double advance = 0;
        if (ps_archive_add(archive, candidate, &advance))
            expedition->news |= uncovered || advance > expedition->finest / 4;
    }
    g_ptr_array_set_size(found, 0);
}

static void send_out(Expedition *expedition, int count, PsSearchTask task)
{
    PsSearch *search = expedition->front->search;
    g_autoptr(GPtrArray) found =
        ps_search_round(search, ps_search_afford(search, count), task, expedition);
    take_in(expedition, found);
}

static void evolve_front(Expedition *expedition, int generations)
{
    PsSearch *search = expedition->front->search;
    for (int k = 0; k < BROODS; k++)
        expedition->broods[k] = g_ptr_array_new();
    for (int generation = 0; generation < generations && !ps_search_stopped(search); generation++) {
        g_ptr_array_unref(ps_search_round(search, BROODS, brood_task, expedition));
        for (int k = 0; k < BROODS; k++)
            take_in(expedition, expedition->broods[k]);
        ps_archive_rescale(expedition->front->archive);
    }
    for (int k = 0; k < BROODS; k++)
        g_ptr_array_unref(expedition->broods[k]);
}

static bool explore_once(PsFront *front, int intensity)
{
    PsSearch *search = front->search;
    double finest = 0.5 * pow(CLAMP(front->points, 100, 400), -1.0 / (front->objective_count - 1));
    Expedition expedition = {.front = front, .intensity = intensity, .finest = finest};
    expedition.resolution = search->problem->smooth ? ps_max(finest, front->level) : finest;

    /* Under an equality only a local solve can stay feasible. */
    bool tied = search->model->equality_count > 0;
    int probes = tied ? 2 * intensity : MIN(intensity, search->problem->smooth ? 4 : 1);
    send_out(&expedition, PROBES * probes, probe_task);
    if (!tied) {
        send_out(&expedition, SCANS * MIN(intensity, 4), scan_task);
        evolve_front(&expedition,
                     ps_search_afford(search, GENERATIONS * intensity * intensity / 2.0));
    }
    return expedition.news;
}

void ps_front_explore(PsFront *front, int count)
{
    PsSearch *search = front->search;
    int intensity = !search->problem->smooth ? 8 : front->rugged ? 2 : 1;
    int quiet = 0;
    int rounds = ps_search_afford(search, MOST_ROUNDS);
    for (int round = 0; round < rounds && !ps_search_stopped(search); round++) {
        bool news = explore_once(front, intensity);
        ps_tell_exploration(front, news);
        quiet = news ? 0 : quiet + 1;
        if (quiet > (intensity > 2))
            return;
        if (!news)
            continue;
        intensity = MIN(2 * intensity, MOST_INTENSITY);
        front->rugged |= intensity > 4;
        ps_archive_rescale(front->archive);
        ps_front_sharpen_ends(front);
        ps_front_check(front);
        ps_archive_unchoose_all(front->archive);
        ps_front_refine(front, _("Sketch"), count);
    }
}
