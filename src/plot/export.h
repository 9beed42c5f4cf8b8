/* Figures as files, always on white. */
#pragma once

#include "plot/plot.h"

typedef enum {
    PS_FIGURE_PNG,
    PS_FIGURE_SVG,
    PS_FIGURE_PDF,
} PsFigureFormat;

/* The format that a file name's ending asks for. */
bool ps_figure_format_for(const char *name, PsFigureFormat *format, GError **error);

/* The file's bytes. A PNG is `pixels` wide, or 1600 if that is 0. */
GBytes *ps_figure_render(const PsScene *scene, const PsViewport *viewport, PsFigureFormat format,
                         int pixels, GError **error);
