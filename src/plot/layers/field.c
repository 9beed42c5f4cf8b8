/* The newest of a method's own landscapes, as bands that deepen towards its low ground. */
#include "plot/layers/layers.h"
#include "plot/slice.h"

#define BANDS 10

static bool takes(const PsCanvas *canvas, const PsShape *shape)
{
    return shape->kind == PS_SHAPE_FIELD && ps_trace_field(canvas->trace);
}

static const PsShape *newest_field(const PsCanvas *canvas)
{
    for (int i = canvas->shown_count - 1; i >= 0; i--) {
        if (takes(canvas, canvas->shown[i].shape))
            return canvas->shown[i].shape;
    }
    return NULL;
}

/* The field's height at each node. Free it. */
static double *measure(const PsCanvas *canvas, const PsSlice *slice, const PsShape *field)
{
    const PsModel *model = canvas->model;
    PsFieldFunc height = ps_trace_field(canvas->trace);
    int size = ps_grid_size(&slice->grid);
    double *heights = g_new(double, size);
    g_autofree double *x = g_memdup2(canvas->plane.through, model->variable_count * sizeof *x);
    g_autofree double *values = g_new(double, model->function_count);
    for (int node = 0; node < size; node++) {
        ps_slice_point(slice, &canvas->plane, node, x);
        for (int function = 0; function < model->function_count; function++)
            values[function] = ps_slice_heights(slice, function)[node];
        heights[node] = height(model, field, x, values);
    }
    return heights;
}

static const GPtrArray *get_bands(const PsCanvas *canvas, const PsShape *field)
{
    const PsSlice *slice = ps_canvas_slice(canvas);
    GPtrArray *bands = ps_cache_find(slice->cache, "field", &field, sizeof field);
    if (bands)
        return bands;
    bands = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autofree double *heights = measure(canvas, slice, field);
    double levels[BANDS];
    int count = ps_grid_levels(&slice->grid, heights, BANDS, levels);
    for (int i = 0; i < count; i++)
        g_ptr_array_add(bands, ps_grid_outline(&slice->grid, heights, 1, levels[i]));
    return ps_cache_keep(slice->cache, "field", &field, sizeof field, bands,
                         (GDestroyNotify)g_ptr_array_unref);
}

static void list(PsCanvas *canvas, PsLegend *legend)
{
    ps_canvas_list_shapes(canvas, legend, takes);
}

static void draw(PsCanvas *canvas)
{
    const PsShape *field = newest_field(canvas);
    if (!field)
        return;
    const GPtrArray *bands = get_bands(canvas, field);
    PsLook look = ps_shape_look(field, false);
    look.fill *= 2.0 / BANDS;
    for (guint i = 0; i < bands->len; i++) {
        ps_outline_trace(bands->pdata[i], &canvas->pen, &canvas->axes.frame);
        ps_pen_fill(&canvas->pen, &look);
    }
}

const PsLayer ps_field_layer = {list, draw, PS_LAYER_LANDSCAPE};
