/* The layers that views are made of, a file each. */
#pragma once

#include "plot/canvas.h"

/* The model in decision space. */
extern const PsLayer ps_region_layer;   /* the feasible set and its named boundaries */
extern const PsLayer ps_contours_layer; /* of the objectives */
extern const PsLayer ps_graphs_layer;   /* of the objectives over one variable */

/* The model in objective space. */
extern const PsLayer ps_attainable_layer;

/* The trace's shapes, in either space. */
extern const PsLayer ps_field_layer;
extern const PsLayer ps_sets_layer;

/* Its points and paths, and the current step's point, from the bottom up. */
extern const PsLayer ps_samples_layer;
extern const PsLayer ps_solutions_layer;
extern const PsLayer ps_iterates_layer;
extern const PsLayer ps_current_layer;
#define PS_MARK_LAYERS &ps_samples_layer, &ps_solutions_layer, &ps_iterates_layer, &ps_current_layer

/* The trace's readings. Its canvas's subject is a PsPanel. */
extern const PsLayer ps_curves_layer;

/* Curves that share a pair of axes. */
typedef struct {
    GArray *curves; /* of int */
    int first_pass; /* those drawn: see PsSample */
    int pass;
    bool has_legend;
} PsPanel;

/* Narrows the pen's clip to the feasible set. */
void ps_region_clip(const PsCanvas *canvas);
