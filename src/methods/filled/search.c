#include "methods/filled/search.h"

#include "numeric/box-complex.h"
#include "numeric/pattern-search.h"
#include "numeric/vector.h"
#include "run/settings.h"

#include <gsl/gsl_randist.h>

/* Directions beyond the 2n along the axes, unless the user says how many. */
#define OBLIQUE_DIRECTIONS 32

/* A point is lower if it gains this share of max(1, |F*|). */
#define LEAST_GAIN 1e-9

/* A descent shrinks its moves to this share of δ, and starts afresh until a pass gains less than
 * SETTLED_GAIN of max(1, |F|): well below LEAST_GAIN, so that no escape leads to the same minimum.
 */
#define DESCENT_TOLERANCE 1e-11
#define SETTLED_GAIN 1e-12
#define MOST_PASSES 40
#define DESCENT_EVALUATIONS 2000 /* for each coordinate, in one search of a pass */

/* Where P is least matters little, only what lies on the way: its search is coarse. */
#define ESCAPE_TOLERANCE (1.0 / 32)
#define ESCAPE_EVALUATIONS 300 /* for each coordinate */

/* A walk lengthens its strides rather than take more than these. */
#define MOST_STRIDES 20000

#define START_TRIES 10000
#define TRAIL_LENGTH 48

/* One thread's workspace, and the trip that it is making. */
struct FilledTools {
    const FilledSearch *search;
    const PsContext *context;
    FilledTrip *trip;

    PsComplex *cloud;
    PsPatternSearch *pattern;
    gsl_rng *random;
    double *lower;
    double *upper;
    double *step;
    double *direction;
};

static FilledTools *tools_new(const FilledSearch *search)
{
    FilledTools *tools = g_new0(FilledTools, 1);
    tools->search = search;
    tools->cloud = ps_complex_new(search->dimension);
    tools->pattern = ps_pattern_search_new(search->dimension);
    tools->random = gsl_rng_alloc(gsl_rng_taus2);
    tools->lower = g_new(double, search->dimension);
    tools->upper = g_new(double, search->dimension);
    tools->step = g_new(double, search->dimension);
    tools->direction = g_new(double, search->dimension);
    return tools;
}

static void tools_free(FilledTools *tools)
{
    ps_complex_free(tools->cloud);
    ps_pattern_search_free(tools->pattern);
    gsl_rng_free(tools->random);
    g_free(tools->lower);
    g_free(tools->upper);
    g_free(tools->step);
    g_free(tools->direction);
    g_free(tools);
}

static void lay_out_box(FilledSearch *search)
{
    const PsModel *model = search->model;
    search->free = g_new(int, search->dimension);
    search->lower = g_new(double, search->dimension);
    search->upper = g_new(double, search->dimension);
    search->unit = g_new(double, search->dimension);
    for (int i = 0; i < search->dimension; i++) {
        search->lower[i] = i < model->variable_count ? model->lower[i] : 0;
        search->upper[i] = i < model->variable_count ? model->upper[i] : 1;
        search->unit[i] = filled_unit(model, i);
        if (search->lower[i] < search->upper[i])
            search->free[search->free_count++] = i;
    }
}

FilledSearch *filled_search_new(const PsContext *context)
{
    FilledSearch *search = g_new0(FilledSearch, 1);
    search->model = context->model;
    search->dimension = filled_dimension(context->model);
    lay_out_box(search);
    search->delta = ps_settings_real(context->settings, "delta");
    search->first_mu = ps_settings_real(context->settings, "mu");
    search->seed = ps_settings_integer(context->settings, "seed");
    search->direction_count = 2 * search->free_count;
    if (search->free_count > 1)
        search->direction_count = ps_settings_integer_or(
            context->settings, "directions", search->direction_count + OBLIQUE_DIRECTIONS);

    search->minimum = g_new0(double, search->dimension);
    for (FilledTrip *trip = search->trips; trip < search->trips + FILLED_BATCH; trip++) {
        trip->z = g_new0(double, search->dimension);
        trip->start = g_new0(double, search->dimension);
        trip->valley = g_new0(double, search->dimension);
        if (context->recorder != NULL) {
            trip->trail.x = g_malloc_n(TRAIL_LENGTH + 1, search->dimension * sizeof(double));
            trip->walk.x = g_malloc_n(TRAIL_LENGTH + 1, search->dimension * sizeof(double));
        }
    }
    search->worker_count = context->worker_count;
    search->tools = g_new0(FilledTools *, search->worker_count);
    return search;
}

void filled_search_free(FilledSearch *search)
{
    for (int worker = 0; worker < search->worker_count; worker++)
        g_clear_pointer(&search->tools[worker], tools_free);
    for (FilledTrip *trip = search->trips; trip < search->trips + FILLED_BATCH; trip++) {
        g_free(trip->z);
        g_free(trip->start);
        g_free(trip->valley);
        g_free(trip->trail.x);
        g_free(trip->walk.x);
    }
    g_free(search->tools);
    g_free(search->minimum);
    g_free(search->free);
    g_free(search->lower);
    g_free(search->upper);
    g_free(search->unit);
    g_free(search);
}

bool filled_is_lower(const FilledSearch *search, double height)
{
    return height < search->height - LEAST_GAIN * ps_max(1, fabs(search->height));
}

/* Trails */

static void trail_append(FilledTools *tools, const double *z)
{
    FilledTrail *trail = &tools->trip->trail;
    int n = tools->search->model->variable_count;
    if (trail->x != NULL)
        ps_copy(n, z, &trail->x[n * trail->count++]);
}

static void trail_begin(FilledTools *tools, const double *z)
{
    FilledTrail *trail = &tools->trip->trail;
    *trail = (FilledTrail){.x = trail->x, .stride = 1};
    trail_append(tools, z);
}

static void trail_pass(void *data, const double *z)
{
    FilledTools *tools = data;
    FilledTrail *trail = &tools->trip->trail;
    if (trail->x == NULL || ++trail->seen % trail->stride != 0)
        return;
    if (trail->count == TRAIL_LENGTH) {
        int n = tools->search->model->variable_count;
        trail->count /= 2;
        trail->stride *= 2;
        for (int row = 1; row < trail->count; row++)
            ps_copy(n, &trail->x[2 * row * n], &trail->x[row * n]);
    }
    trail_append(tools, z);
}

/* Trips */

static FilledTools *set_out(FilledSearch *search, const PsContext *context, FilledTrip *trip,
                            int number)
{
    FilledTools **tools = &search->tools[context->worker];
    if (*tools == NULL)
        *tools = tools_new(search);
    (*tools)->context = context;
    (*tools)->trip = trip;
    /* An odd multiplier keeps the streams of neighbouring seeds apart. */
    gsl_rng_set((*tools)->random, (guint32)search->seed * 2654435761U + (guint32)number + 2);
    ps_copy(search->dimension, search->lower, (*tools)->lower);
    ps_copy(search->dimension, search->upper, (*tools)->upper);
    return *tools;
}

static double height_at(void *data, const double *z)
{
    FilledTools *tools = data;
    double values[PS_MOST_OBJECTIVES];
    ps_evaluator_values(tools->context->evaluator, z, values);
    return filled_sum(tools->search->model, z, values);
}

static PsDirect direct_problem(FilledTools *tools, double (*value)(void *, const double *),
                               double tolerance, int evaluations_each)
{
    return (PsDirect){
        .variable_count = tools->search->dimension,
        .lower = tools->lower,
        .upper = tools->upper,
        .step = tools->step,
        .value = value,
        .observe = trail_pass,
        .data = tools,
        .tolerance = tolerance,
        .max_evaluations = evaluations_each * tools->search->free_count,
        .stop = tools->context->stop,
    };
}

bool filled_find_start(FilledSearch *search, const PsContext *context, FilledTrip *trip)
{
    FilledTools *tools = set_out(search, context, trip, 0);
    trip->height = height_at(tools, trip->z);
    for (int try = 0; try < START_TRIES && !isfinite(trip->height); try++) {
        if (ps_stop_due(context->stop))
            break;
        for (int i = 0; i < search->model->variable_count; i++)
            trip->z[i] = gsl_ran_flat(tools->random, search->lower[i], search->upper[i]);
        ps_clip(search->dimension, search->lower, search->upper, trip->z);
        trip->height = height_at(tools, trip->z);
    }
    return isfinite(trip->height);
}

static void hold_weights(FilledTools *tools)
{
    const PsModel *model = tools->search->model;
    double weights[PS_MOST_OBJECTIVES] = {0};
    weights[tools->trip->alone] = 1;
    filled_set_weights(model, weights, tools->trip->z);
    filled_set_weights(model, weights, tools->lower);
    filled_set_weights(model, weights, tools->upper);
}

void filled_descend(FilledSearch *search, const PsContext *context, FilledTrip *trip, int number)
{
    FilledTools *tools = set_out(search, context, trip, number);
    PsDirect problem = direct_problem(tools, height_at, DESCENT_TOLERANCE, DESCENT_EVALUATIONS);
    if (trip->alone >= 0)
        hold_weights(tools);
    trip->height = height_at(tools, trip->z);
    trail_begin(tools, trip->z);

    for (int pass = 0; pass < MOST_PASSES && !ps_stop_due(context->stop); pass++) {
        /* In a huge box, the point's own size says more about the scale than the bounds do. */
        for (int i = 0; i < search->dimension; i++)
            tools->step[i] = search->delta * ps_min(search->unit[i], ps_max(1, fabs(trip->z[i])));
        double before = trip->height;
        double rough = ps_complex_minimise(tools->cloud, &problem, tools->random, trip->z, before);
        trip->height = ps_pattern_search_minimise(tools->pattern, &problem, trip->z, rough);
        if (before - trip->height <= SETTLED_GAIN * ps_max(1, fabs(before)))
            break;
    }
    trail_append(tools, trip->z);
}

/* e_k, in units: the axes both ways, and then random directions. */
static void choose_direction(FilledTools *tools, int k)
{
    const FilledSearch *search = tools->search;
    ps_fill(search->dimension, 0, tools->direction);
    if (k < 2 * search->free_count) {
        tools->direction[search->free[k / 2]] = k % 2 == 0 ? 1 : -1;
        return;
    }
    for (int i = 0; i < search->free_count; i++)
        tools->direction[search->free[i]] = gsl_ran_ugaussian(tools->random);
    ps_scale(search->dimension, 1 / ps_norm(search->dimension, tools->direction), tools->direction);
}

/* z ← z* + distance · e_k, clipped to the box. */
static void go_along(const FilledTools *tools, double distance, double *z)
{
    const FilledSearch *search = tools->search;
    for (int i = 0; i < search->dimension; i++)
        z[i] = search->minimum[i] + distance * tools->direction[i] * search->unit[i];
    ps_clip(search->dimension, search->lower, search->upper, z);
}

/* How far a walk goes: it slides along the faces that it meets, for at most the box's diagonal. */
static double walk_length(const FilledTools *tools)
{
    const FilledSearch *search = tools->search;
    double longest = 0;
    double diagonal = 0;
    for (int i = 0; i < search->dimension; i++) {
        double speed = tools->direction[i] * search->unit[i];
        double face = speed > 0 ? search->upper[i] : search->lower[i];
        if (speed != 0)
            longest = ps_max((face - search->minimum[i]) / speed, longest);
        diagonal = hypot(diagonal, (search->upper[i] - search->lower[i]) / search->unit[i]);
    }
    return ps_min(longest, diagonal);
}

/* Walks along e_k in strides of δ, and notes the lowest valley. True at the first lower point. */
static bool walk(FilledTools *tools)
{
    const FilledSearch *search = tools->search;
    FilledTrip *trip = tools->trip;
    double length = walk_length(tools);
    double stride = ps_max(search->delta, length / MOST_STRIDES);
    double before = search->height;
    trail_begin(tools, search->minimum);
    for (int count = 1; (count - 1) * stride < length; count++) {
        if (ps_stop_due(tools->context->stop))
            break;
        go_along(tools, count * stride, trip->z);
        trip->height = height_at(tools, trip->z);
        if (filled_is_lower(search, trip->height)) {
            trip->strides = count;
            return true;
        }
        trail_pass(tools, trip->z);
        if (trip->height < before && trip->height < trip->valley_height) {
            trip->valley_height = trip->height;
            ps_copy(search->dimension, trip->z, trip->valley);
        }
        before = trip->height;
    }
    trail_append(tools, trip->z);
    FilledTrail spare = trip->walk;
    trip->walk = trip->trail;
    trip->trail = spare;
    return false;
}

/* P, except that a lower point ends the search: it is all that the phase looks for. */
static double filled_at(void *data, const double *z)
{
    FilledTools *tools = data;
    const FilledSearch *search = tools->search;
    double height = height_at(tools, z);
    if (filled_is_lower(search, height))
        return -INFINITY;
    return filled_function(search->model, search->dimension, z, search->minimum,
                           height - search->height, search->mu);
}

static void minimise_filled(FilledTools *tools)
{
    const FilledSearch *search = tools->search;
    FilledTrip *trip = tools->trip;
    PsDirect problem = direct_problem(tools, filled_at, ESCAPE_TOLERANCE, ESCAPE_EVALUATIONS);
    for (int i = 0; i < search->dimension; i++)
        tools->step[i] = search->delta * search->unit[i];
    trail_begin(tools, search->minimum);
    ps_copy(search->dimension, trip->start, trip->z);
    trail_pass(tools, trip->z);
    trip->filled = filled_at(tools, trip->z);
    if (trip->filled > -INFINITY)
        trip->filled = ps_pattern_search_minimise(tools->pattern, &problem, trip->z, trip->filled);
    trip->height = height_at(tools, trip->z);
}

void filled_escape(FilledSearch *search, const PsContext *context, FilledTrip *trip, int k)
{
    FilledTools *tools = set_out(search, context, trip, k);
    choose_direction(tools, k);
    go_along(tools, search->delta, trip->start);
    trip->strides = 0;
    trip->walk.count = 0;
    trip->valley_height = INFINITY;
    /* The walk does not depend on μ, so the first round's is enough. */
    if (search->round > 0 || !walk(tools))
        minimise_filled(tools);
    trail_append(tools, trip->z);
}
