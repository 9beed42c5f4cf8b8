/* Minimises t subject to g ≤ t·‖∇g‖ for every limit and bound, with tangents for the curved ones.
 * So the LP finds the largest ball in an outer polyhedron, and −t is its radius. */
#include "methods/concessions/interior.h"

#include "methods/concessions/tell.h"
#include "numeric/vector.h"

/* A radius below the LP's tolerance is none. A proof that the set is empty needs much more. */
#define LEAST_RADIUS 1e-9
#define LEAST_PROOF 1e-7

/* A centre is deep enough if it clears each curved limit by this share of the radius. */
#define DEPTH_SHARE 0.5

#define ANCHOR_TRIES 200

typedef struct {
    ConcRegion *region;
    PsRecorder *recorder;
    int trials_left;
    double margin; /* 1 to keep clear of the linear limits and bounds too, 0 to only meet them */
    bool guessed;  /* the LP has a cut that is not proved */
    bool anchored;
    double *anchor; /* a point where the functions are defined */
    double *row;
    int *sides; /* for each of the LP's first rows: ±(j + 1) for a side of variable j */
    int side_count;
} Search;

static void add_sides(Search *search, PsLp *lp)
{
    const ConcRegion *region = search->region;
    int n = region->n;
    g_autofree double *lower = g_new(double, n + 1);
    g_autofree double *upper = g_new(double, n + 1);
    search->side_count = 0;
    for (int j = 0; j < n; j++) {
        lower[j] = conc_region_is_fenced(region, j, -1) ? -INFINITY : region->lower[j];
        upper[j] = conc_region_is_fenced(region, j, 1) ? INFINITY : region->upper[j];
        for (int side = -1; side <= 1 && lower[j] < upper[j]; side += 2) {
            ps_fill(n, 0, search->row);
            search->row[j] = side;
            search->row[n] = conc_region_is_fenced(region, j, side) ? -1 : -search->margin;
            double level = side > 0 ? region->box_upper[j] : -region->box_lower[j];
            if (!ps_stop_due(region->stop) && ps_lp_add_row(lp, search->row, -INFINITY, level))
                search->sides[search->side_count++] = side * (j + 1);
        }
    }
    lower[n] = -region->reach;
    upper[n] = INFINITY;
    ps_lp_set_bounds(lp, lower, upper);
}

static PsLp *pose(Search *search)
{
    int n = search->region->n;
    PsLp *lp = ps_lp_new(n + 1);
    ps_fill(n, 0, search->row);
    search->row[n] = 1;
    ps_lp_set_cost(lp, search->row);
    add_sides(search, lp);
    conc_region_add_rows(search->region, lp, search->margin, NULL, search->row);
    search->guessed = false;
    return lp;
}

/* The side whose fence holds the LP's value up, or 0. */
static int pressed_fence(const Search *search, const PsLpResult *solution)
{
    for (int i = 0; i < search->side_count; i++) {
        int side = search->sides[i];
        if (solution->multipliers[i] != 0 &&
            conc_region_is_fenced(search->region, ABS(side) - 1, side))
            return side;
    }
    return 0;
}

/* Adds the tangent of each curved limit that the visited centre is too close to. */
static int cut_shallow_limits(Search *search, PsLp *lp, double radius)
{
    const ConcRegion *region = search->region;
    ConcCut cut = {.normal = search->row};
    int count = 0;
    for (guint i = 0; i < region->limits->len && !ps_stop_due(region->stop); i++) {
        const ConcLimit *limit = conc_region_limit(region, i);
        if (limit->linear || !conc_region_tangent(region, limit, &cut))
            continue;
        double slope = ps_norm(region->n, cut.normal);
        search->row[region->n] = -slope;
        if (conc_region_excess(region, limit) > -DEPTH_SHARE * radius * slope)
            count += ps_lp_add_row(lp, search->row, -INFINITY, cut.level);
    }
    return count;
}

/* Tries the model's start, then points of the box that are the same in every run. */
static bool find_anchor(Search *search)
{
    ConcRegion *region = search->region;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    ps_copy(region->n, region->model->start, search->anchor);
    for (int i = 0; i < ANCHOR_TRIES && !ps_stop_due(region->stop); i++) {
        if (conc_region_visit(region, search->anchor))
            return true;
        for (int j = 0; j < region->n; j++)
            search->anchor[j] =
                g_rand_double_range(random, region->box_lower[j], region->box_upper[j]);
    }
    return false;
}

static bool cut_undefined(Search *search, PsLp *lp, const double *centre)
{
    ConcCut cut = {.normal = search->row};
    search->guessed = true;
    search->anchored = search->anchored || find_anchor(search);
    search->row[search->region->n] = -1;
    return search->anchored && conc_region_edge(search->region, search->anchor, centre, &cut) &&
           ps_lp_add_row(lp, search->row, -INFINITY, cut.level);
}

/* Searches the present box. Where a fence may be to blame for the outcome, `fence` is its side. */
static ConcInterior search_box(Search *search, double *v, int *fence)
{
    ConcRegion *region = search->region;
    g_autoptr(PsLp) lp = pose(search);
    *fence = 0;
    for (; search->trials_left > 0; search->trials_left--) {
        const PsLpResult *solution = ps_lp_solve(lp, region->stop);
        if (solution->status == PS_LP_INFEASIBLE)
            return CONC_INTERIOR_EMPTY;
        if (solution->status != PS_LP_OPTIMAL)
            return CONC_INTERIOR_LOST;

        double radius = -solution->value;
        bool defined = conc_region_visit(region, solution->x);
        ps_copy(region->n, region->x, v);
        conc_tell_centre(search->recorder, region, radius);
        if (radius < LEAST_RADIUS) {
            *fence = pressed_fence(search, solution);
            return radius < -LEAST_PROOF ? CONC_INTERIOR_EMPTY : CONC_INTERIOR_FLAT;
        }
        if (cut_shallow_limits(search, lp, radius) > 0)
            continue;
        if (defined)
            return conc_region_is_interior(region) ? CONC_INTERIOR_FOUND : CONC_INTERIOR_FLAT;
        if (!cut_undefined(search, lp, v))
            return CONC_INTERIOR_UNDEFINED;
    }
    return CONC_INTERIOR_LIMIT;
}

static ConcInterior search_everywhere(Search *search, double *v)
{
    for (;;) {
        int fence;
        ConcInterior outcome = search_box(search, v, &fence);
        if (ps_stop_due(search->region->stop))
            return CONC_INTERIOR_STOPPED;
        if (fence == 0)
            return outcome == CONC_INTERIOR_EMPTY && search->guessed ? CONC_INTERIOR_UNDEFINED
                                                                     : outcome;
        if (conc_region_is_exhausted(search->region, ABS(fence) - 1, fence))
            return CONC_INTERIOR_LOST;
        conc_region_widen(search->region);
    }
}

ConcInterior conc_interior_find(ConcRegion *region, PsRecorder *recorder, int max_iterations,
                                double *v)
{
    g_autofree double *anchor = g_new0(double, region->n);
    g_autofree double *row = g_new0(double, region->n + 1);
    g_autofree int *sides = g_new0(int, 2 * region->n);
    Search search = {
        .region = region,
        .recorder = recorder,
        .trials_left = max_iterations,
        .margin = 1,
        .anchor = anchor,
        .row = row,
        .sides = sides,
    };
    ps_copy(region->n, region->model->start, v);
    ConcInterior outcome = search_everywhere(&search, v);
    if (outcome != CONC_INTERIOR_FLAT)
        return outcome;

    /* Linear inequalities may pinch the set flat, and then they act as equalities. */
    search.margin = 0;
    return search_everywhere(&search, v);
}

/* Whether the point at this share of the way from the answer to v is within the bounds. */
static bool is_within_bounds(const ConcRegion *region, const double *answer, const double *v,
                             double share)
{
    for (int j = 0; j < region->n; j++) {
        double move = share * (v[j] - answer[j]);
        if (move < region->lower[j] - answer[j] || move > region->upper[j] - answer[j])
            return false;
    }
    return true;
}

bool conc_interior_follow(ConcRegion *region, const double *answer, double *v)
{
    bool found = false;
    for (int i = 0; i < 2 * DBL_MANT_DIG && !ps_stop_due(region->stop); i++) {
        double share = ldexp(1, -i);
        conc_region_visit_between(region, answer, v, share);
        bool interior =
            is_within_bounds(region, answer, v, share) && conc_region_is_interior(region);
        /* The first interior point may be barely so: take the next. */
        if (interior && found) {
            ps_copy(region->n, region->x, v);
            return true;
        }
        found = interior;
    }
    return false;
}
