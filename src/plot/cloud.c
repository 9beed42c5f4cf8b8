#include "plot/cloud.h"

#include "plot/slice.h"
#include "plot/window.h"

#define MOST_KEPT 3000
#define MOST_TRIED 60000
#define BATCH 100
#define SEED 1

static void free_cloud(void *data)
{
    PsCloud *cloud = data;
    g_free(cloud->f);
    g_free(cloud);
}

/* Denser towards the ends of the range, since fronts tend to lie on bounds. */
static double draw_from(GRand *random, PsRange range)
{
    return range.low + ps_range_span(range) * (1 - cos(G_PI * g_rand_double(random))) / 2;
}

static PsCloud *new_cloud(const PsCanvas *canvas, const PsRange *box)
{
    const PsModel *model = canvas->model;
    int n = model->variable_count;
    int m = model->objective_count;
    PsCloud *cloud = g_new0(PsCloud, 1);
    cloud->f = g_new(double, (MOST_KEPT + BATCH) * m);
    g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
    g_autofree double *points = g_new0(double, BATCH *n);
    g_autofree double *values = g_new(double, BATCH * model->function_count);
    int most = MIN(ps_affordable_points(model) / 4, MOST_TRIED);
    for (int tried = 0; tried < most && cloud->count < MOST_KEPT; tried += BATCH) {
        for (int i = 0; i < BATCH * n; i++)
            points[i] = draw_from(random, box[i % n]);
        ps_evaluator_batch(canvas->evaluator, BATCH, points, values);
        for (int i = 0; i < BATCH; i++) {
            const double *row = values + i * model->function_count;
            if (ps_model_violation(model, points + i * n, row) <= PS_FEASIBILITY_TOLERANCE)
                ps_copy(m, row, cloud->f + m * cloud->count++);
        }
    }
    return cloud;
}

const PsCloud *ps_canvas_cloud(const PsCanvas *canvas)
{
    int n = canvas->model->variable_count;
    g_autofree PsRange *box = g_new0(PsRange, n);
    for (int i = 0; i < n; i++)
        box[i] = ps_variable_window(canvas, i);
    PsPlane plane = ps_decision_plane(canvas->model);
    if (plane.up != PS_PLANE_GRAPH) {
        PsWindow window = ps_plane_window(canvas, &plane);
        box[plane.across] = window.x;
        box[plane.up] = window.y;
    }
    size_t size = n * sizeof *box;
    const PsCloud *cloud = ps_cache_find(canvas->cache, "cloud", box, size);
    return cloud ? cloud
                 : ps_cache_keep(canvas->cache, "cloud", box, size, new_cloud(canvas, box),
                                 free_cloud);
}
