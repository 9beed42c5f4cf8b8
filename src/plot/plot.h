/* Pictures of a run. A picture depends only on its scene, its viewport and its size, so the window
 * and an exported figure show the same thing. */
#pragma once

#include "run/trace.h"

#include <cairo.h>

typedef struct {
    PsModel *model;
    PsTrace *trace; /* NULL, or empty, for the model alone */
    int step;       /* from 0 */
} PsScene;

typedef enum {
    PS_VIEW_DECISION,
    PS_VIEW_OBJECTIVE,
    PS_VIEW_CONVERGENCE,
    PS_VIEW_COUNT,
} PsView;

/* How a scene is looked at. A field left at zero takes its default. */
typedef struct {
    PsView view;
    bool dark;
} PsViewport;

/* The name on the command line, and the translated title. */
const char *ps_view_id(PsView view);
const char *ps_view_title(PsView view);

/* A painter remembers what is slow to work out from one picture to the next. It may be used on any
 * thread, but on one at a time. */
typedef struct PsPainter PsPainter;

PsPainter *ps_painter_new(void);
void ps_painter_free(PsPainter *painter);

/* Draws into the rectangle from the origin to (width, height), and leaves the background clear. */
void ps_painter_draw(PsPainter *painter, const PsScene *scene, const PsViewport *viewport,
                     cairo_t *cr, double width, double height);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsPainter, ps_painter_free)
