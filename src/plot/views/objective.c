/* Objective space: the front over the attainable set. */
#include "plot/cloud.h"
#include "plot/layers/layers.h"
#include "plot/views/views.h"

#include <glib/gi18n-lib.h>

/* The room left on the front's better side, and on its worse, where the attainable set lies. */
#define MARGIN_BETTER 0.07
#define MARGIN_WORSE 0.2
/* Iterates widen the window by at most this share of the front's span. */
#define PATH_REACH 0.5
/* A front narrower than this share of all that was visited is a single point. */
#define LEAST_FRONT 1e-9

static const PsLayer *const layers[] = {&ps_attainable_layer, &ps_sets_layer, PS_MARK_LAYERS, NULL};

/* An objective's range over the samples that are best in some objective, or else over all. */
static PsRange sampled_range(const PsCanvas *canvas, int objective)
{
    const PsCloud *cloud = ps_canvas_cloud(canvas);
    int m = canvas->model->objective_count;
    PsRange ends = PS_RANGE_EMPTY;
    PsRange all = PS_RANGE_EMPTY;
    for (int j = 0; j < m && cloud->count > 0; j++) {
        double sign = canvas->model->objectives[j].sign;
        const double *best = cloud->f;
        for (const double *f = cloud->f; f < cloud->f + cloud->count * m; f += m) {
            best = sign * f[j] < sign * best[j] ? f : best;
            ps_range_include(&all, f[objective]);
        }
        ps_range_include(&ends, best[objective]);
    }
    return ps_range_has_width(ends) ? ends : all;
}

static PsRange front_range(const PsCanvas *canvas, int objective)
{
    const PsExtents *extents = &canvas->survey->objectives;
    PsRange front = extents->answers[objective];
    PsRange path = extents->path[objective];
    if (ps_range_has_width(front) && ps_range_span(front) > LEAST_FRONT * ps_range_span(path))
        return ps_range_intersection(path, ps_range_padded(front, PATH_REACH));
    if (path.low > path.high)
        path = extents->all[objective];
    return ps_range_union(path, sampled_range(canvas, objective));
}

static PsRange window_range(const PsCanvas *canvas, int objective)
{
    PsRange front = front_range(canvas, objective);
    PsRange near = ps_range_padded(front, MARGIN_BETTER);
    PsRange far = ps_range_padded(front, MARGIN_WORSE);
    PsRange range = canvas->model->objectives[objective].sign > 0 ? (PsRange){near.low, far.high}
                                                                  : (PsRange){far.low, near.high};
    /* The current point is never out of sight. */
    PsRange reached = front;
    if (canvas->step && canvas->step->f)
        ps_range_include(&reached, canvas->step->f[objective]);
    if (reached.low < range.low || reached.high > range.high)
        range = ps_range_union(range, ps_range_padded(reached, MARGIN_BETTER));
    return range;
}

static char *axis_title(const PsObjective *objective)
{
    return objective->sign > 0 ? g_strdup_printf(_("%s (minimise)"), objective->name)
                               : g_strdup_printf(_("%s (maximise)"), objective->name);
}

void ps_objective_draw(PsCanvas *canvas, PsRect room)
{
    const PsModel *model = canvas->model;
    if (model->objective_count == 1) {
        ps_convergence_draw(canvas, room);
        return;
    }
    if (!canvas->step && ps_canvas_cloud(canvas)->count == 0) {
        ps_canvas_notice(canvas, room, _("The front appears here as the method runs"));
        return;
    }
    PsPlane plane = {.objectives = true, .dimension = model->objective_count, .across = 0, .up = 1};
    g_autofree char *x_title = axis_title(&model->objectives[plane.across]);
    g_autofree char *y_title = axis_title(&model->objectives[plane.up]);
    g_autofree char *caption = NULL;
    if (plane.dimension > 2)
        caption =
            g_strdup_printf(_("Projected on the first two of %d objectives"), plane.dimension);
    canvas->map->scalable = true;
    canvas->plane = plane;
    canvas->axes = (PsAxes){
        .frame.x.range = window_range(canvas, plane.across),
        .frame.y.range = window_range(canvas, plane.up),
        .x_title = x_title,
        .y_title = y_title,
        .ruled = true,
    };
    ps_canvas_chart(canvas, room, layers, caption);
}
