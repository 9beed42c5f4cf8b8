#include "numeric/box-complex.h"

#include "numeric/tolerances.h"
#include "numeric/vector.h"

/* Box's factor. Being above 1, it lets the complex grow on a long slope. */
#define REFLECTION 1.3

/* A trial that stays worst is halved towards the centroid this often. The centroid is then taken
 * to be high ground itself, and the trial retreats towards the best point instead. */
#define RETREATS_TO_CENTROID 4
/* After this many halvings a trial has no digit of its own left. */
#define MOST_RETREATS 60

struct PsComplex {
    const PsDirect *problem;
    int budget;
    int size;
    int best;
    double *points; /* `size` rows */
    double *values;
    double *mean; /* of all the points */
    double *centroid;
    double *trial;
};

/* Box's 2n points, with two to spare so that a complex in few variables does not flatten. */
static int size_for(int variable_count)
{
    return 2 * variable_count + 2;
}

PsComplex *ps_complex_new(int variable_count)
{
    PsComplex *cloud = g_new0(PsComplex, 1);
    cloud->points = g_malloc_n(size_for(variable_count), variable_count * sizeof(double));
    cloud->values = g_new(double, size_for(variable_count));
    cloud->mean = g_new(double, variable_count);
    cloud->centroid = g_new(double, variable_count);
    cloud->trial = g_new(double, variable_count);
    return cloud;
}

void ps_complex_free(PsComplex *cloud)
{
    g_free(cloud->points);
    g_free(cloud->values);
    g_free(cloud->mean);
    g_free(cloud->centroid);
    g_free(cloud->trial);
    g_free(cloud);
}

static double *point(const PsComplex *cloud, int index)
{
    return cloud->points + (gsize)index * cloud->problem->variable_count;
}

static void keep_trial(PsComplex *cloud, int index, double value)
{
    ps_copy(cloud->problem->variable_count, cloud->trial, point(cloud, index));
    cloud->values[index] = value;
    if (value < cloud->values[cloud->best]) {
        cloud->best = index;
        ps_direct_observe(cloud->problem, cloud->trial);
    }
}

/* Moves the trial half way to `target`, and returns its value there. */
static double retreat_towards(PsComplex *cloud, const double *target)
{
    const PsDirect *problem = cloud->problem;
    for (int i = 0; i < problem->variable_count; i++)
        cloud->trial[i] += (target[i] - cloud->trial[i]) / 2;
    ps_clip(problem->variable_count, problem->lower, problem->upper, cloud->trial);
    return ps_direct_value(problem, cloud->trial, &cloud->budget);
}

static void scatter(PsComplex *cloud, gsl_rng *random, const double *x, double value)
{
    const PsDirect *problem = cloud->problem;
    int n = problem->variable_count;
    int free_count = 0;
    for (int i = 0; i < n; i++)
        free_count += problem->lower[i] < problem->upper[i];
    cloud->size = size_for(free_count);
    cloud->best = 0;
    cloud->values[0] = value;
    ps_copy(n, x, point(cloud, 0));

    for (int k = 1; k < cloud->size && cloud->budget > 0; k++) {
        for (int i = 0; i < n; i++) {
            double low = ps_max(x[i] - problem->step[i], problem->lower[i]);
            double high = ps_min(x[i] + problem->step[i], problem->upper[i]);
            cloud->trial[i] = ps_min(low + gsl_rng_uniform(random) * (high - low), high);
        }
        keep_trial(cloud, k, ps_direct_value(problem, cloud->trial, &cloud->budget));
    }
}

/* Works out the mean afresh, free of the error that updates leave. False if the complex has shrunk
 * to a point, or lies where the function is level to the last digit. */
static bool survey(PsComplex *cloud)
{
    const PsDirect *problem = cloud->problem;
    const double *best = point(cloud, cloud->best);
    double least = cloud->values[cloud->best];
    bool wide = false;
    bool sloping = false;
    ps_copy(problem->variable_count, best, cloud->mean);
    for (int k = 0; k < cloud->size; k++) {
        sloping = sloping || cloud->values[k] - least > PS_ROUNDING * fabs(least);
        for (int i = 0; i < problem->variable_count; i++) {
            double offset = point(cloud, k)[i] - best[i];
            double narrow = problem->tolerance * problem->step[i] + PS_ROUNDING * fabs(best[i]);
            wide = wide || fabs(offset) > narrow;
            cloud->mean[i] += offset / cloud->size;
        }
    }
    return wide && sloping;
}

/* The worst point other than the best and `except`; the best if there is none. */
static int find_worst(const PsComplex *cloud, int except)
{
    int worst = cloud->best;
    for (int k = 0; k < cloud->size; k++) {
        if (k != except && k != cloud->best && cloud->values[k] >= cloud->values[worst])
            worst = k;
    }
    return worst;
}

/* A coordinate that would leave the box goes half way from the centroid to its bound. Put on the
 * bound, as Box has it, the points gather in a face that they can never leave. */
static double reflect(PsComplex *cloud, const double *old)
{
    const PsDirect *problem = cloud->problem;
    for (int i = 0; i < problem->variable_count; i++) {
        double centre = ps_clamp(cloud->centroid[i], problem->lower[i], problem->upper[i]);
        double image = centre + REFLECTION * (centre - old[i]);
        double inside = ps_clamp(image, problem->lower[i], problem->upper[i]);
        cloud->trial[i] = inside == image ? image : inside + (centre - inside) / 2;
    }
    return ps_direct_value(problem, cloud->trial, &cloud->budget);
}

/* Reflects the worst point through the centroid of the rest, and draws it back while it is still
 * the worst. False if that never ends. */
static bool replace_worst(PsComplex *cloud)
{
    int n = cloud->problem->variable_count;
    int worst = find_worst(cloud, -1);
    double bar = cloud->values[find_worst(cloud, worst)];
    const double *old = point(cloud, worst);
    for (int i = 0; i < n; i++)
        cloud->centroid[i] = cloud->mean[i] + (cloud->mean[i] - old[i]) / (cloud->size - 1);

    double value = reflect(cloud, old);
    for (int retreat = 0; value >= bar; retreat++) {
        if (retreat == MOST_RETREATS)
            return false;
        bool early = retreat < RETREATS_TO_CENTROID;
        value = retreat_towards(cloud, early ? cloud->centroid : point(cloud, cloud->best));
    }
    for (int i = 0; i < n; i++)
        cloud->mean[i] += (cloud->trial[i] - old[i]) / cloud->size;
    keep_trial(cloud, worst, value);
    return true;
}

double ps_complex_minimise(PsComplex *cloud, const PsDirect *problem, gsl_rng *random, double *x,
                           double value)
{
    cloud->problem = problem;
    cloud->budget = problem->max_evaluations;
    scatter(cloud, random, x, value);
    for (int pass = 0; cloud->budget > 0; pass++) {
        if ((pass % cloud->size == 0 && !survey(cloud)) || !replace_worst(cloud))
            break;
    }
    ps_copy(problem->variable_count, point(cloud, cloud->best), x);
    return cloud->values[cloud->best];
}
