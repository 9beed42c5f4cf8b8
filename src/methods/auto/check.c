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
/* Beyond any id, which sets the keys of challenges apart from those of zones. */
#define CHALLENGE_KEY ((guint64)1 << 40)

/* Two neighbours on the front. */
typedef struct {
    const PsCandidate *point;
    const PsCandidate *rival;
    double moved; /* the largest difference in a variable, as a share of all that it varies */
    double pace;  /* that, for each unit of distance along the front */
} Pair;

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

/* The walls of a zone are neighbours. Each Pair comes both ways round, and may be repeated. */
static GArray *find_pairs(const PsFront *front, const GPtrArray *chosen)
{
    int n = front->search->problem->variable_count;
    int m = front->objective_count;
    g_autofree double *weights = variable_weights(n, chosen);
    g_autoptr(GArray) zones = ps_zones_find(front->archive);
    GArray *pairs = g_array_new(false, false, sizeof(Pair));
    for (guint i = 0; i < zones->len; i++) {
        const PsCandidate *const *walls = g_array_index(zones, PsZone, i).walls;
        for (int k = 0; k < m * m; k++) {
            Pair pair = {walls[k / m], walls[k % m]};
            if (pair.point == NULL || pair.rival == NULL || pair.point == pair.rival)
                continue;
            pair.moved = largest_move(n, weights, pair.point->x, pair.rival->x);
            pair.pace = pair.moved / ps_distance(m, pair.point->z, pair.rival->z);
            g_array_append_val(pairs, pair);
        }
    }
    return pairs;
}

static int wildest_first(const void *a, const void *b)
{
    double first = ((const Pair *)a)->pace;
    double second = ((const Pair *)b)->pace;
    return (first < second) - (first > second);
}

static void aim_challenges(PsFront *front, const GPtrArray *chosen, GArray *aims)
{
    g_autoptr(GArray) pairs = find_pairs(front, chosen);
    g_autofree double *calmest = g_new0(double, front->archive->next_id);
    g_autofree int *challenges = g_new0(int, front->archive->next_id);
    g_array_sort(pairs, wildest_first);
    for (guint k = 0; k < pairs->len; k++)
        calmest[g_array_index(pairs, Pair, k).point->id] = g_array_index(pairs, Pair, k).pace;

    int most = front->objective_count == 2 ? 2 : 1;
    for (guint k = 0; k < pairs->len; k++) {
        Pair pair = g_array_index(pairs, Pair, k);
        int id = pair.point->id;
        bool apart = pair.moved >= LEAP || pair.pace > JUMP * calmest[id];
        if (!apart || challenges[id]++ >= most)
            continue;
        guint64 key = ps_key_with(ps_key_with(CHALLENGE_KEY, pair.point), pair.rival);
        if (!ps_front_has_tried(front, key))
            add_aim(aims, front->archive, pair.point, pair.rival);
        ps_front_mark_tried(front, key);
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
