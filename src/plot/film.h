/* A run as numbered frames in a folder: decision-0001.png, decision-0002.png and so on. */
#pragma once

#include "plot/export.h"

#include <stdatomic.h>

/* For another thread to watch and to stop the writing. */
typedef struct {
    atomic_int written;
    atomic_bool cancelled;
} PsFilmProgress;

/* The numbers of the steps to draw, for the caller to unref: all that there are so far, or only
 * the first, the last and those that close an iteration. */
GArray *ps_film_steps(const PsTrace *trace, bool whole_iterations);

/* How many frames of this view and format the folder holds already. */
int ps_film_count_frames(const PsFigure *figure, const char *folder);

/* Writes a frame for each of `steps`, in place of all that ps_film_count_frames() counts. It
 * makes the folder if need be. Being cancelled is no failure, and keeps the frames so far. */
bool ps_film_write(const PsFigure *figure, const PsScene *scene, const GArray *steps,
                   const char *folder, PsFilmProgress *progress, GError **error);
