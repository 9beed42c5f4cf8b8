/* A Pareto front under construction, and the stages that build it. */
#pragma once

#include "methods/auto/archive.h"
#include "methods/auto/search.h"

typedef struct {
    PsSearch *search;
    PsArchive *archive;
    int objective_count;
    int points;        /* the most that the answer may have */
    GHashTable *tried; /* the keys of the zones and challenges already solved */
    double level;      /* the greatest need known to be left */
    bool rugged;       /* several basins compete, so no single start is trusted */
    int rounds;        /* told so far */
} PsFront;

/* ends.c: makes the archive from each objective's best point. Gives NULL, or for the caller to free
 * the point that shows why there is no front: an infeasible one, or one running away in the
 * objective `*culprit`. */
PsCandidate *ps_front_find_ends(PsFront *front, int *culprit);
/* Solves again from the members that are now the ends. */
void ps_front_sharpen_ends(PsFront *front);

/* refine.c: solves where the front is least covered until `count` members are chosen, or nothing
 * is left to try. */
void ps_front_refine(PsFront *front, const char *label, int count);
/* Solves in every zone whose need is at least `level`, and chooses all that it finds. False if
 * there was no such zone. */
bool ps_front_close_gaps(PsFront *front, double level);
/* Chooses up to `count` members afresh, without solving. */
void ps_front_choose_again(PsFront *front, int count);

/* explore.c: looks for pieces and basins that the front lacks, keeping `count` members chosen. */
void ps_front_explore(PsFront *front, int count);

/* even.c: spaces the points of a front of two objectives evenly along its pieces. */
void ps_front_even_out(PsFront *front);

/* check.c: polishes the chosen members, and tries to beat each from a neighbour in another basin.
 * True if that changed any. */
bool ps_front_check(PsFront *front);

/* aspire.c: solves for the member of a finished front that comes closest to objectives given in the
 * user's signs. */
const PsCandidate *ps_front_aspire(PsFront *front, const double *aspiration);

/* front.c: all but that in turn. It gives what ps_front_find_ends() does; after NULL, the
 * chosen members of `front->archive` are the answer. */
PsCandidate *ps_front_build(PsFront *front, int *culprit);
void ps_front_clear(PsFront *front);

bool ps_front_has_tried(const PsFront *front, guint64 key);
void ps_front_mark_tried(PsFront *front, guint64 key);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsFront, ps_front_clear)
