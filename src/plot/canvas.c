#include "plot/canvas.h"

#define CAPTION_HEIGHT (PS_TEXT_HEIGHT + 2)
#define LEGEND_GAP 4.0

static void draw_layers(PsCanvas *canvas, const PsLayer *const *layers)
{
    const PsPen *pen = &canvas->pen;
    g_autoptr(PsLabels) labels = ps_labels_new();
    canvas->labels = labels;
    for (; *layers; layers++) {
        if (!ps_viewport_shows(canvas->viewport, (*layers)->id))
            continue;
        cairo_save(pen->cr);
        ps_pen_rectangle(pen, canvas->axes.frame.rect);
        cairo_clip(pen->cr);
        (*layers)->draw(canvas);
        cairo_restore(pen->cr);
    }
    if (ps_viewport_shows(canvas->viewport, PS_LAYER_LABELS))
        ps_labels_draw(labels, pen, canvas->axes.frame.rect);
    canvas->labels = NULL;
}

/* A layer that would have no entry in the legend has nothing to show. */
static void list_layers(PsCanvas *canvas, const PsLayer *const *layers, PsLegend *legend)
{
    const PsViewport *viewport = canvas->viewport;
    for (; *layers; layers++) {
        g_autoptr(PsLegend) own = ps_legend_new();
        (*layers)->list(canvas, own);
        if (!ps_legend_is_empty(own))
            canvas->map->layers |= PS_BIT((*layers)->id) | PS_BIT(PS_LAYER_LEGEND);
        if (ps_viewport_shows(viewport, (*layers)->id) &&
            ps_viewport_shows(viewport, PS_LAYER_LEGEND))
            ps_legend_add_all(legend, own);
    }
}

static void map_panel(const PsCanvas *canvas)
{
    const PsAxes *axes = &canvas->axes;
    PsMapPanel panel = {axes->frame, g_strdup(axes->x_title), g_strdup(axes->y_title)};
    g_array_append_val(canvas->map->panels, panel);
}

void ps_canvas_offer(const PsCanvas *canvas, PsTarget target)
{
    target.panel = (int)canvas->map->panels->len - 1;
    if (ps_rect_holds(canvas->axes.frame.rect, target.at))
        g_array_append_val(canvas->map->targets, target);
}

void ps_canvas_offer_row(const PsCanvas *canvas, const PsShown *shown, int row, PsSpot at)
{
    const PsShape *shape = shown->shape;
    PsTarget target = {at, .step = shown->since, .role = shape->role};
    if (shape->x)
        target.x = shape->x + (size_t)row * canvas->model->variable_count;
    if (shape->f)
        target.f = shape->f + (size_t)row * canvas->model->objective_count;
    ps_canvas_offer(canvas, target);
}

void ps_canvas_chart(PsCanvas *canvas, PsRect room, const PsLayer *const *layers,
                     const char *caption)
{
    const PsPen *pen = &canvas->pen;
    PsAxes *axes = &canvas->axes;
    g_autoptr(PsLegend) legend = ps_legend_new();
    ps_viewport_adjust(canvas->viewport, (int)canvas->map->panels->len, &axes->frame);
    axes->equal_scales &= !axes->frame.x.logarithmic && !axes->frame.y.logarithmic;
    list_layers(canvas, layers, legend);

    double above = caption ? CAPTION_HEIGHT : 0;
    double below = ps_legend_height(legend, pen, room.width);
    below += below > 0 ? LEGEND_GAP : 0;
    PsRect rest = {room.left, room.top + above, room.width, room.height - above - below};
    if (!ps_axes_fit(axes, pen, rest))
        return;
    map_panel(canvas);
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
