/* Puts a model together, piece by piece. The builder copies every string that it is given. */
#pragma once

#include "model/model.h"

typedef struct PsBuilder PsBuilder;

PsBuilder *ps_builder_new(void);
void ps_builder_free(PsBuilder *builder);

/* The graph that the model's expressions go into. It belongs to the builder. */
PsGraph *ps_builder_graph(PsBuilder *builder);

/* A later call replaces an earlier one; NULL means none. */
void ps_builder_set_title(PsBuilder *builder, const char *title);
void ps_builder_set_options(PsBuilder *builder, const char *options);

/* Gives the new variable's index, for ps_graph_variable(); they count from 0. The bounds may be
 * infinite, but must not cross. A `start` of NaN means that there is none. */
int ps_builder_add_variable(PsBuilder *builder, const char *name, double lower, double upper,
                            double start);

/* `sign` is 1 to minimise and −1 to maximise. */
void ps_builder_add_objective(PsBuilder *builder, const char *name, int node, double sign);

/* lower ≤ node ≤ upper, with an infinite limit on a side that it lacks. */
void ps_builder_add_constraint(PsBuilder *builder, const char *name, int node, double lower,
                               double upper);

/* The model; or NULL, with a sentence for people, if it has no variable or no objective or is too
 * large to differentiate. Either way the builder can then only be freed. */
PsModel *ps_builder_finish(PsBuilder *builder, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsBuilder, ps_builder_free)

bool ps_builder_has_objective(const PsBuilder *builder);
