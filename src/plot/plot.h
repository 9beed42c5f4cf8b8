/* Pictures of a run. A picture depends only on its scene, its viewport and its size, so the window
 * and an exported figure show the same thing. */
#pragma once

#include "plot/map.h"

#include <cairo.h>

typedef struct {
    PsModel *model;
    PsTrace *trace; /* NULL, or empty, for the model alone */
    int step;       /* from 0 */
} PsScene;

/* A painter remembers what is slow to work out from one picture to the next. It may be used on any
 * thread, but on one at a time. */
typedef struct PsPainter PsPainter;

PsPainter *ps_painter_new(void);
void ps_painter_free(PsPainter *painter);

/* Draws into the rectangle from the origin to (width, height), and leaves the background clear.
 * Gives the picture's map, for the caller to free. */
PsMap *ps_painter_draw(PsPainter *painter, const PsScene *scene, const PsViewport *viewport,
                       cairo_t *cr, double width, double height);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsPainter, ps_painter_free)
