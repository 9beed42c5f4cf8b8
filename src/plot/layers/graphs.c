/* The objectives as graphs over a model's one variable. */
#include "plot/layers/layers.h"
#include "plot/slice.h"

static PsLook graph_look(int objective)
{
    /* Blue is the feasible set's and the solutions'. */
    PsLook look = objective == 0 ? (PsLook){PS_INK_GREY, .line = 1.7} : ps_series_look(objective);
    look.marker = PS_MARKER_NONE;
    return look;
}

static void list(PsCanvas *canvas, PsLegend *legend)
{
    for (int i = 0; i < canvas->model->objective_count; i++) {
        PsLook look = graph_look(i);
        ps_legend_add(legend, canvas->model->objectives[i].name, &look, true);
    }
}

static void draw(PsCanvas *canvas)
{
    const PsSlice *slice = ps_canvas_slice(canvas);
    const PsFrame *frame = &canvas->axes.frame;
    int count = slice->grid.columns;
    g_autofree PsSpot *spots = g_new(PsSpot, count);
    for (int objective = 0; objective < canvas->model->objective_count; objective++) {
        const double *heights = ps_slice_heights(slice, objective);
        for (int i = 0; i < count; i++)
            spots[i] =
                ps_frame_place(frame, (PsSpot){ps_grid_spot(&slice->grid, i, 0).x, heights[i]});
        PsLook look = graph_look(objective);
        ps_pen_polyline(&canvas->pen, &look, frame->rect, spots, count);
    }
}

const PsLayer ps_graphs_layer = {list, draw};
