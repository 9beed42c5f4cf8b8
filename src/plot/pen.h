/* Drawing in page coordinates: lines, fills, markers and text, in the theme's colours. */
#pragma once

#include "plot/frame.h"
#include "plot/style.h"

#include <pango/pangocairo.h>

#define PS_TEXT_HEIGHT 15.0

typedef struct {
    cairo_t *cr;
    bool dark;
    PangoLayout *layout;
} PsPen;

/* A layout in the figures' font, for the caller to unref. Its sizes are the same at any scale. */
PangoLayout *ps_pen_layout_new(PangoFontMap *fonts);

void ps_pen_ink(const PsPen *pen, PsInk ink, double opacity);

/* Each uses up the current path. */
void ps_pen_stroke(const PsPen *pen, const PsLook *look);
void ps_pen_fill(const PsPen *pen, const PsLook *look);

void ps_pen_rectangle(const PsPen *pen, PsRect rect);
void ps_pen_line(const PsPen *pen, const PsLook *look, PsSpot from, PsSpot to);

/* Strokes what lies within `rect` of a line through the spots. An undefined spot breaks it. */
void ps_pen_polyline(const PsPen *pen, const PsLook *look, PsRect rect, const PsSpot *spots,
                     int count);

/* Draws the look's marker at each of the spots that lie within `rect`. */
void ps_pen_markers(const PsPen *pen, const PsLook *look, PsRect rect, const PsSpot *spots,
                    int count);

/* Text is plain, never markup. What is wider than `room` is cut short with an ellipsis. */
double ps_pen_text_width(const PsPen *pen, const char *text, double room);

/* `align` is the share of the text's width that lies left of `spot`, on its middle line. */
void ps_pen_text(const PsPen *pen, PsInk ink, const char *text, PsSpot spot, double align,
                 double room);
