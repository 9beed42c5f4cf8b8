/* Readings against the iteration: in colour up to the current step, and grey after it. */
#include "plot/layers/layers.h"

/* A curve has markers while they stand at least this far apart. */
#define MARKER_PITCH 9.0

static const PsLook future_look = {PS_INK_GREY, .line = 1.3, .fade = 0.62};

static const GArray *samples_of(const PsCanvas *canvas, int curve)
{
    return canvas->survey->series->pdata[curve];
}

/* Places the samples of some passes, with a break between passes. Gives how many of the spots
 * belong to steps up to the current one. */
static int place(const PsCanvas *canvas, int curve, int first_pass, int last_pass, GArray *spots)
{
    const GArray *samples = samples_of(canvas, curve);
    const PsSpot gap = {NAN, NAN};
    int past = 0;
    g_array_set_size(spots, 0);
    for (guint i = 0; i < samples->len; i++) {
        const PsSample *sample = &g_array_index(samples, PsSample, i);
        if (sample->pass < first_pass || sample->pass > last_pass)
            continue;
        if (spots->len > 0 && sample->pass != sample[-1].pass)
            g_array_append_val(spots, gap);
        PsSpot at = ps_frame_place(&canvas->axes.frame, (PsSpot){sample->iteration, sample->value});
        g_array_append_val(spots, at);
        ps_canvas_offer(canvas, (PsTarget){at, .step = sample->step});
        if (sample->step <= canvas->step_index)
            past = (int)spots->len;
    }
    return past;
}

static void draw_curve(const PsCanvas *canvas, int curve, PsLook look)
{
    const PsPanel *panel = canvas->subject;
    const PsPen *pen = &canvas->pen;
    PsRect rect = canvas->axes.frame.rect;
    g_autoptr(GArray) spots = g_array_new(FALSE, FALSE, sizeof(PsSpot));

    int past = place(canvas, curve, panel->first_pass, panel->pass - 1, spots);
    PsLook earlier = {look.ink, .line = 0.9, .dash = look.dash, .fade = 0.65};
    ps_pen_polyline(pen, &earlier, rect, (const PsSpot *)spots->data, past);

    past = place(canvas, curve, panel->pass, panel->pass, spots);
    if (spots->len == 0)
        return;
    const PsSpot *line = (const PsSpot *)spots->data;
    int joint = MAX(past - 1, 0);
    ps_pen_polyline(pen, &future_look, rect, line + joint, (int)spots->len - joint);
    ps_pen_polyline(pen, &look, rect, line, past);
    int first = spots->len * MARKER_PITCH <= rect.width ? 0 : joint;
    ps_pen_markers(pen, &look, rect, line + first, past - first);
}

static void list(PsCanvas *canvas, PsLegend *legend)
{
    const PsPanel *panel = canvas->subject;
    for (guint i = 0; i < panel->curves->len && panel->has_legend; i++) {
        const PsCurve *curve = ps_trace_curve(canvas->trace, g_array_index(panel->curves, int, i));
        PsLook look = ps_series_look(i);
        ps_legend_add(legend, curve->name, &look, curve->panel != NULL);
    }
}

static void draw(PsCanvas *canvas)
{
    const PsPanel *panel = canvas->subject;
    PsRect rect = canvas->axes.frame.rect;
    double x =
        rect.left + rect.width * ps_axis_share(&canvas->axes.frame.x, canvas->step->iteration);
    ps_pen_line(&canvas->pen, &(PsLook){ps_current_look.ink, .line = 1.2}, (PsSpot){x, rect.top},
                (PsSpot){x, rect.top + rect.height});
    for (guint i = 0; i < panel->curves->len; i++)
        draw_curve(canvas, g_array_index(panel->curves, int, i), ps_series_look(i));
}

const PsLayer ps_curves_layer = {list, draw};
