/* A local solve proves only that nothing nearby is better. Where the fronts of two basins cross,
 * a point may lie just past the crossing, and a start from the other basin then beats it. */
#include "methods/auto/aim.h"
#include "methods/auto/tell.h"
#include "methods/auto/zones.h"
#include "numeric/vector.h"

#include <glib/gi18n-lib.h>

/* A neighbour is taken to be in another basin if its variables change this many times faster, for
 * the same step along the front, than those of the point's calmest neighbour. */
#define JUMP 2.5
/* So is one that differs in some variable by this share of all that it varies. */
#define LEAP 0.5
/* Smaller gains, as a share of the range, are the solver's noise. */
#define REAL_GAIN 1e-7
/* Sets the keys of challenges apart from those of zones. */
#define CHALLENGE_KEY 1

typedef struct {
    double calmest;
    double wildest;
    const PsCandidate *rival; /* the wildest */
    bool leaps;
} Neighbours;

static void add_aim(GArray *aims, const PsArchive *archive, const PsCandidate *point,
                    const PsCandidate *from)
{
    PsAim aim = {.goal = ps_goal_through(archive, point->z, NULL),
                 .count = 1,
                 .from = {from},
                 .shares = {1}};
    g_array_append_val(aims, aim);
}

/* 1 over each variable's spread among the points. */
static double *variable_weights(int n, const GPtrArray *points)
{
    double *weights = g_new(double, n);
    for (int i = 0; i < n; i++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (guint k = 0; k < points->len; k++) {
            low = ps_min(((const PsCandidate *)points->pdata[k])->x[i], low);
            high = ps_max(((const PsCandidate *)points->pdata[k])->x[i], high);
        }
        weights[i] = high - low > 1e-6 * ps_max(1e-6, fabs(high)) ? 1 / (high - low) : 0;
    }
    return weights;
}

static double largest_move(int n, const double *weights, const double *from, const double *to)
{
    double moved = 0;
    for (int i = 0; i < n; i++)
        moved = ps_max(weights[i] * fabs(from[i] - to[i]), moved);
    return moved;
}

static void meet(Neighbours *neighbours, const PsCandidate *other, double moved, double step)
{
    double pace = moved / step;
    if (neighbours->rival == NULL || pace < neighbours->calmest)
        neighbours->calmest = pace;
    if (neighbours->rival == NULL || pace > neighbours->wildest) {
        neighbours->wildest = pace;
        neighbours->rival = other;
        neighbours->leaps = moved >= LEAP;
    }
}

/* The Neighbours of each member, by id: the walls of a zone are neighbours. */
static Neighbours *find_neighbours(const PsFront *front, const GPtrArray *chosen)
{
    int m = front->objective_count;
    int n = front->search->problem->variable_count;
    g_autofree double *weights = variable_weights(n, chosen);
    g_autoptr(GArray) zones = ps_zones_find(front->archive);
    Neighbours *all = g_new0(Neighbours, front->archive->next_id);
    for (guint i = 0; i < zones->len; i++) {
        const PsCandidate *const *walls = g_array_index(zones, PsZone, i).walls;
        for (int j = 0; j < m; j++) {
            for (int k = 0; k < j && walls[j] != NULL; k++) {
                if (walls[k] == NULL)
                    continue;
                double moved = largest_move(n, weights, walls[j]->x, walls[k]->x);
                double step = ps_distance(m, walls[j]->z, walls[k]->z);
                meet(&all[walls[j]->id], walls[k], moved, step);
                meet(&all[walls[k]->id], walls[j], moved, step);
            }
        }
    }
    return all;
}

static void aim_challenges(PsFront *front, const GPtrArray *chosen, GArray *aims)
{
    g_autofree Neighbours *all = find_neighbours(front, chosen);
    for (guint k = 0; k < chosen->len; k++) {
        const PsCandidate *point = chosen->pdata[k];
        const Neighbours *near = &all[point->id];
        guint64 key = ps_key_with(ps_key_with(CHALLENGE_KEY, point), near->rival);
        bool apart = near->leaps || near->wildest > JUMP * near->calmest;
        if (!apart || ps_front_has_tried(front, key))
            continue;
        ps_front_mark_tried(front, key);
        add_aim(aims, front->archive, point, near->rival);
    }
}

bool ps_front_check(PsFront *front)
{
    g_autoptr(GPtrArray) chosen = ps_archive_chosen(front->archive);
    g_autoptr(GArray) aims = g_array_new(false, false, sizeof(PsAim));
    for (guint k = 0; k < chosen->len; k++) {
        PsCandidate *point = chosen->pdata[k];
        if (point->finish != PS_FINISH_RAW)
            continue;
        point->finish = PS_FINISH_STALLED;
        add_aim(aims, front->archive, point, point);
    }
    if (!front->search->convex)
        aim_challenges(front, chosen, aims);
    bool changed = ps_aims_pursue(front, _("Check"), aims) > REAL_GAIN;
    if (changed)
        ps_tell_front(front, _("Check"));
    return changed;
}
