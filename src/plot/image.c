/* The map to objective space folds, so the image's edge is not the image of the edge. Each cell of
 * the slice is carried over as two triangles, these are painted on a fine mask, and the mask's
 * outline is traced. */
#include "plot/image.h"

/* The mask has FINE × FINE dots for each node of the grid that is traced. */
#define SIDE 400
#define FINE 4
#define DOTS (SIDE * FINE)

/* A corner of a triangle: where it falls on the mask, and its excess. */
typedef struct {
    PsSpot at;
    double excess;
} Corner;

/* Paints the dots whose centres are in a convex polygon. */
static void paint_polygon(guint8 *mask, const PsSpot *spots, int count)
{
    PsRange rows = PS_RANGE_EMPTY;
    for (int i = 0; i < count; i++)
        rows = ps_range_union(rows, (PsRange){spots[i].y, spots[i].y});
    int last = (int)floor(ps_clamp(rows.high, -1, DOTS - 1));
    for (int row = (int)ceil(ps_clamp(rows.low, 0, DOTS)); row <= last; row++) {
        PsRange span = PS_RANGE_EMPTY;
        for (int i = 0; i < count; i++) {
            PsSpot a = spots[i];
            PsSpot b = spots[i + 1 < count ? i + 1 : 0];
            if ((a.y <= row) != (b.y <= row)) {
                double x = a.x + (row - a.y) / (b.y - a.y) * (b.x - a.x);
                span = ps_range_union(span, (PsRange){x, x});
            }
        }
        int from = (int)ceil(ps_clamp(span.low, 0, DOTS));
        int to = (int)floor(ps_clamp(span.high, -1, DOTS - 1));
        if (from <= to)
            memset(mask + row * DOTS + from, 1, to - from + 1);
    }
}

static void paint_feasible_part(guint8 *mask, Corner a, Corner b, Corner c)
{
    const Corner corners[] = {a, b, c, a};
    PsSpot spots[4];
    int count = 0;
    for (int i = 0; i < 3; i++) {
        Corner from = corners[i];
        Corner to = corners[i + 1];
        if (!isfinite(from.excess + from.at.x + from.at.y))
            return;
        if (from.excess <= 0)
            spots[count++] = from.at;
        if ((from.excess <= 0) != (to.excess <= 0)) {
            double t = from.excess / (from.excess - to.excess);
            spots[count++] = (PsSpot){from.at.x + t * (to.at.x - from.at.x),
                                      from.at.y + t * (to.at.y - from.at.y)};
        }
    }
    paint_polygon(mask, spots, count);
}

/* The mask's position of a value. The traced grid's nodes lie in the middle of their dots. */
static double to_dots(const PsAxis *axis, double value)
{
    return ps_axis_share(axis, value) * (DOTS - FINE) + (FINE - 1) / 2.0;
}

static void paint_slice(guint8 *mask, const PsSlice *slice, const PsFrame *frame, int across,
                        int up)
{
    int size = ps_grid_size(&slice->grid);
    int columns = slice->grid.columns;
    g_autofree Corner *corners = g_new0(Corner, size);
    for (int node = 0; node < size; node++) {
        corners[node] = (Corner){{to_dots(&frame->x, ps_slice_heights(slice, across)[node]),
                                  to_dots(&frame->y, ps_slice_heights(slice, up)[node])},
                                 slice->excess[node]};
    }
    for (int node = 0; node + columns < size; node++) {
        if (node % columns == columns - 1)
            continue;
        const Corner *cell = corners + node;
        paint_feasible_part(mask, cell[0], cell[1], cell[columns + 1]);
        paint_feasible_part(mask, cell[0], cell[columns], cell[columns + 1]);
    }
}

PsOutline *ps_slice_image(const PsSlice *slice, const PsFrame *frame, int across, int up)
{
    g_autofree guint8 *mask = g_new0(guint8, DOTS * DOTS);
    paint_slice(mask, slice, frame, across, up);

    g_autofree double *cover = g_new0(double, SIDE *SIDE);
    for (int row = 0; row < DOTS; row++) {
        for (int column = 0; column < SIDE; column++) {
            int painted = 0;
            for (int dot = 0; dot < FINE; dot++)
                painted += mask[row * DOTS + column * FINE + dot];
            cover[row / FINE * SIDE + column] += painted;
        }
    }
    PsGrid grid = {frame->x, frame->y, SIDE, SIDE};
    return ps_grid_outline(&grid, cover, -1, 0.45 * FINE * FINE);
}
