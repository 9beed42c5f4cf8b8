#include "plot/canvas.h"

#define CAPTION_HEIGHT (PS_TEXT_HEIGHT + 2)
#define LEGEND_GAP 4.0

static void draw_layers(PsCanvas *canvas, const PsLayer *const *layers)
{
    const PsPen *pen = &canvas->pen;
    g_autoptr(PsLabels) labels = ps_labels_new();
    canvas->labels = labels;
    for (; *layers; layers++) {
        cairo_save(pen->cr);
        ps_pen_rectangle(pen, canvas->axes.frame.rect);
        cairo_clip(pen->cr);
        (*layers)->draw(canvas);
        cairo_restore(pen->cr);
    }
    ps_labels_draw(labels, pen, canvas->axes.frame.rect);
    canvas->labels = NULL;
}

void ps_canvas_chart(PsCanvas *canvas, PsRect room, const PsLayer *const *layers,
                     const char *caption)
{
    const PsPen *pen = &canvas->pen;
    PsAxes *axes = &canvas->axes;
    g_autoptr(PsLegend) legend = ps_legend_new();
    for (int i = 0; layers[i]; i++)
        layers[i]->list(canvas, legend);

    double above = caption ? CAPTION_HEIGHT : 0;
    double below = ps_legend_height(legend, pen, room.width);
    below += below > 0 ? LEGEND_GAP : 0;
    PsRect rest = {room.left, room.top + above, room.width, room.height - above - below};
    if (!ps_axes_fit(axes, pen, rest))
        return;
    ps_axes_draw(axes, pen);
    draw_layers(canvas, layers);

    double middle = axes->frame.rect.left + axes->frame.rect.width / 2;
    if (caption) {
        double half = ps_pen_text_width(pen, caption, room.width) / 2;
        PsSpot at = {ps_min(middle, room.left + room.width - half), axes->outer.top - above / 2};
        ps_pen_text(pen, PS_INK_GREY, caption, at, 0.5, room.width);
    }
    PsRect foot = {room.left, axes->outer.top + axes->outer.height + LEGEND_GAP, room.width, below};
    ps_legend_draw(legend, pen, foot, middle);
}

void ps_canvas_notice(const PsCanvas *canvas, PsRect room, const char *text)
{
    PsSpot middle = {room.left + room.width / 2, room.top + room.height / 2};
    ps_pen_text(&canvas->pen, PS_INK_GREY, text, middle, 0.5, room.width);
}

static bool is_up(const PsCanvas *canvas, const PsShape *specimen)
{
    for (int i = canvas->shown_count - 1; i >= 0; i--) {
        if (ps_shapes_are_alike(canvas->shown[i].shape, specimen))
            return true;
    }
    return false;
}

void ps_canvas_list_shapes(const PsCanvas *canvas, PsLegend *legend, PsShapeTest takes)
{
    const GPtrArray *specimens = canvas->survey->specimens;
    for (guint i = 0; i < specimens->len; i++) {
        const PsShape *specimen = specimens->pdata[i];
        if (!takes(canvas, specimen))
            continue;
        PsLook look = ps_shape_look(specimen, false);
        ps_legend_add(legend, ps_shape_name(specimen, canvas->model), &look,
                      is_up(canvas, specimen));
    }
}
