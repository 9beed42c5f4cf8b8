/* A model as the peers see it. */
#pragma once

#include "model/model.h"
#include "peers.h"

/* NULL unless every variable is bounded. The model must outlive it. */
Problem *problem_new(const PsModel *model);
void problem_free(Problem *problem);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Problem, problem_free)
