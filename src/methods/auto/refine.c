/* Refinement: always solve next where the front is least covered. */
#include "methods/auto/aim.h"
#include "methods/auto/tell.h"
#include "methods/auto/zones.h"
#include "numeric/vector.h"

#include <glib/gi18n-lib.h>

/* A round takes on everything whose need is at least this share of the greatest. */
#define ROUND_SHARE 0.8
/* A solve serves the zones whose middles are within this share of the level from its own. */
#define SERVED_SHARE 0.75
/* A front may be all gaps, so only this many zones are tried for each point wanted. */
#define TRIES_PER_POINT 6
/* The edge of a gap is followed until the steps are this small. */
#define GAP_PRECISION 1e-4
#define MOST_GAP_ROUNDS 40

/* The ray starts at the zone's corner, so what it finds is not dominated. Between two neighbours
 * it runs through the middle and halves the step. With more objectives the middle may be covered
 * by other points, so it runs along the diagonal, to the zone's least covered point. */
static PsAim aim_at(const PsArchive *archive, const PsZone *zone, const double *middle)
{
    int m = archive->objective_count;
    PsAim aim = {.count = 0};
    double depth = INFINITY;
    for (int j = 0; j < m; j++) {
        if (zone->walls[j] == NULL)
            continue;
        depth = ps_min(zone->walls[j]->z[j] - middle[j], depth);
        aim.from[aim.count++] = zone->walls[j];
    }
    ps_fill(aim.count, 1.0 / aim.count, aim.shares);

    double direction[PS_MOST_OBJECTIVES] = {0};
    double through[PS_MOST_OBJECTIVES];
    for (int j = 0; j < m; j++) {
        double corner = zone->walls[j] != NULL ? zone->walls[j]->z[j] : middle[j];
        if (zone->walls[j] != NULL)
            direction[j] = m == 2 ? corner - middle[j] : depth;
        through[j] = corner - direction[j];
    }
    aim.goal = ps_goal_through(archive, through, direction);
    aim.hoped = ps_norm_max(m, direction) / 2;
    return aim;
}

static GArray *untried_zones(const PsFront *front, double *greatest)
{
    GArray *zones = ps_zones_find(front->archive);
    *greatest = 0;
    for (guint i = 0; i < zones->len; i++) {
        PsZone *zone = &g_array_index(zones, PsZone, i);
        if (zone->need < PS_LEAST_NEED || ps_front_has_tried(front, zone->key))
            zone->need = 0;
        *greatest = ps_max(zone->need, *greatest);
    }
    return zones;
}

/* A round of one solve would leave a second thread idle, so the level admits two zones at least. */
static double admit_two(const GArray *zones, double level)
{
    double first = 0;
    double second = 0;
    for (guint i = 0; i < zones->len; i++) {
        double need = g_array_index(zones, PsZone, i).need;
        second = ps_max(second, ps_min(first, need));
        first = ps_max(first, need);
    }
    return second > level / 2 ? ps_min(level, second) : level;
}

/* Zones overlap when there are more than two objectives, and one solve may serve several. */
static bool is_crowded(const GArray *middles, int m, const double *middle, double level)
{
    for (guint at = middles->len; at > 0 && m > 2; at -= m) {
        if (ps_need_between(m, &g_array_index(middles, double, at - m), middle) <
            level * SERVED_SHARE)
            return true;
    }
    return false;
}

/* Gives the number of zones tried. */
static int solve_zones(PsFront *front, const char *label, const GArray *zones, double level,
                       int most)
{
    int m = front->objective_count;
    g_autoptr(GArray) aims = g_array_new(false, false, sizeof(PsAim));
    g_autoptr(GArray) middles = g_array_new(false, false, sizeof(double));
    for (guint i = 0; i < zones->len && (int)aims->len < most; i++) {
        const PsZone *zone = &g_array_index(zones, PsZone, i);
        if (zone->need < level)
            continue;
        double middle[PS_MOST_OBJECTIVES];
        ps_zone_middle(zone, m, middle);
        if (is_crowded(middles, m, middle, level))
            continue;
        PsAim aim = aim_at(front->archive, zone, middle);
        g_array_append_val(aims, aim);
        g_array_append_vals(middles, middle, m);
        ps_front_mark_tried(front, zone->key);
    }
    ps_aims_pursue(front, label, aims);
    return (int)aims->len;
}

void ps_front_refine(PsFront *front, const char *label, int count)
{
    PsArchive *archive = front->archive;
    int tries = TRIES_PER_POINT * count;
    double waiting = ps_archive_choose(archive, INFINITY, count);
    while (archive->chosen_count < count && !ps_search_stopped(front->search)) {
        double unsolved = 0;
        g_autoptr(GArray) zones = untried_zones(front, &unsolved);
        if (tries == 0)
            unsolved = 0;
        front->level = ps_max(waiting, unsolved);
        if (front->level < PS_LEAST_NEED)
            break;
        double level = ROUND_SHARE * front->level;
        int before = archive->chosen_count;
        if (unsolved >= level)
            tries -= solve_zones(front, label, zones, admit_two(zones, level), tries);
        ps_archive_rescale(archive);
        waiting = ps_archive_choose(archive, level, count);
        if (archive->chosen_count != before)
            ps_tell_front(front, label);
    }
}

bool ps_front_close_gaps(PsFront *front, double level)
{
    int round = 0;
    for (; round < MOST_GAP_ROUNDS && !ps_search_stopped(front->search); round++) {
        double unsolved = 0;
        g_autoptr(GArray) zones = untried_zones(front, &unsolved);
        if (unsolved < level)
            break;
        solve_zones(front, _("Gap"), zones, level, front->points);
        ps_archive_choose(front->archive, GAP_PRECISION, G_MAXINT);
    }
    return round > 0;
}

void ps_front_choose_again(PsFront *front, int count)
{
    ps_archive_rescale(front->archive);
    ps_archive_unchoose_all(front->archive);
    double waiting = ps_archive_choose(front->archive, INFINITY, count);
    while (front->archive->chosen_count < count && waiting >= PS_LEAST_NEED)
        waiting = ps_archive_choose(front->archive, ROUND_SHARE * waiting, count);
}
