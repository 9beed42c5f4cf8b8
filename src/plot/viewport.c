#include "plot/viewport.h"

#include <glib/gi18n-lib.h>

/* A logarithmic axis over a window that reaches zero shows this share of its top, and upwards. */
#define LOGARITHMIC_FLOOR 1e-3
/* From here no axis of a solid hides another. */
#define USUAL_YAW 0.6
#define USUAL_PITCH 0.4

static const struct {
    const char *id;
    const char *title;
} layers[PS_LAYER_COUNT] = {
    [PS_LAYER_ESSENTIAL] = {"data", N_("Data")},
    [PS_LAYER_REGION] = {"region", N_("Feasible region")},
    [PS_LAYER_CONTOURS] = {"contours", N_("Contours")},
    [PS_LAYER_ATTAINABLE] = {"attainable", N_("Attainable set")},
    [PS_LAYER_LANDSCAPE] = {"landscape", N_("Method’s landscape")},
    [PS_LAYER_GEOMETRY] = {"geometry", N_("Method’s geometry")},
    [PS_LAYER_SAMPLES] = {"samples", N_("Samples and population")},
    [PS_LAYER_SOLUTIONS] = {"solutions", N_("Solutions")},
    [PS_LAYER_ITERATES] = {"iterates", N_("Iterates and trials")},
    [PS_LAYER_CHOICE] = {"choice", N_("Knee, choice and start")},
    [PS_LAYER_LABELS] = {"labels", N_("Labels")},
    [PS_LAYER_LEGEND] = {"legend", N_("Legend")},
};

const char *ps_layer_id(PsLayerId layer)
{
    return layers[layer].id;
}

const char *ps_layer_title(PsLayerId layer)
{
    return _(layers[layer].title);
}

static PsAxis scaled(PsAxis axis, PsScale scale)
{
    if (scale != PS_SCALE_USUAL)
        axis.logarithmic = scale == PS_SCALE_LOGARITHMIC;
    if (axis.range.high <= 0)
        axis.logarithmic = false;
    if (axis.logarithmic && axis.range.low <= 0)
        axis.range.low = LOGARITHMIC_FLOOR * axis.range.high;
    return axis;
}

void ps_viewport_adjust(const PsViewport *viewport, int panel, PsFrame *frame)
{
    if (viewport->zoom.active && viewport->zoom.panel == panel) {
        frame->x.range = viewport->zoom.x;
        frame->y.range = viewport->zoom.y;
    }
    frame->x = scaled(frame->x, viewport->x_scale);
    frame->y = scaled(frame->y, viewport->y_scale);
}

static bool take_range(const PsAxis *axis, double from, double to, PsRange *range)
{
    PsRange wanted = {ps_axis_value(axis, from), ps_axis_value(axis, to)};
    *range = PS_RANGE_EMPTY;
    ps_range_include(range, wanted.low);
    ps_range_include(range, wanted.high);
    return ps_range_has_width(*range) && (!axis->logarithmic || range->low > 0);
}

/* Makes a rectangle of the page fill the frame. */
static void zoom_to(PsViewport *viewport, int panel, const PsFrame *frame, PsRect part)
{
    PsRect rect = frame->rect;
    double left = (part.left - rect.left) / rect.width;
    double top = 1 - (part.top - rect.top) / rect.height;
    PsZoom zoom = {.active = true, .panel = panel};
    if (take_range(&frame->x, left, left + part.width / rect.width, &zoom.x) &&
        take_range(&frame->y, top - part.height / rect.height, top, &zoom.y))
        viewport->zoom = zoom;
}

void ps_viewport_pan(PsViewport *viewport, int panel, const PsFrame *frame, PsSpot shift)
{
    PsRect part = frame->rect;
    part.left -= shift.x;
    part.top -= shift.y;
    zoom_to(viewport, panel, frame, part);
}

void ps_viewport_magnify(PsViewport *viewport, int panel, const PsFrame *frame, PsSpot about,
                         double factor)
{
    PsRect rect = frame->rect;
    PsRect part = {about.x + (rect.left - about.x) / factor,
                   about.y + (rect.top - about.y) / factor, rect.width / factor,
                   rect.height / factor};
    zoom_to(viewport, panel, frame, part);
}

void ps_viewport_reset(PsViewport *viewport)
{
    viewport->zoom = (PsZoom){0};
    viewport->yaw = 0;
    viewport->pitch = 0;
}

PsAttitude ps_viewport_attitude(const PsViewport *viewport)
{
    double yaw = USUAL_YAW + viewport->yaw;
    double pitch = ps_clamp(USUAL_PITCH + viewport->pitch, -G_PI / 2, G_PI / 2);
    return (PsAttitude){{
        {cos(yaw), -sin(yaw), 0},
        {sin(yaw) * sin(pitch), cos(yaw) * sin(pitch), cos(pitch)},
        {sin(yaw) * cos(pitch), cos(yaw) * cos(pitch), -sin(pitch)},
    }};
}

PsSeen ps_attitude_see(const PsAttitude *attitude, const double point[3])
{
    return (PsSeen){{ps_dot(3, attitude->rows[0], point), ps_dot(3, attitude->rows[1], point)},
                    ps_dot(3, attitude->rows[2], point)};
}
