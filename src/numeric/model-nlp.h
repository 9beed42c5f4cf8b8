/* A model as a problem for the local solver: minimise a weighted sum of its objectives.
 *
 * Every function of the model is a row, in the model's order and signs, so `values + 1` of a result
 * is the model's `values`. The objectives' rows have no limits until they are capped. */
#pragma once

#include "model/model.h"
#include "numeric/sqp.h"

typedef struct PsModelNlp PsModelNlp;

/* At first it minimises the first objective, or maximises it if the model says so. The model and
 * the evaluator, which is of the model's tape, must outlive it. */
PsModelNlp *ps_model_nlp_new(const PsModel *model, PsEvaluator *evaluator);
void ps_model_nlp_free(PsModelNlp *nlp);

/* The problem belongs to `nlp`, and follows later changes. */
const PsNlp *ps_model_nlp_problem(const PsModelNlp *nlp);

/* Makes the objective Σ weights[k] · sign[k] · objective[k]. */
void ps_model_nlp_set_weights(PsModelNlp *nlp, const double *weights);

/* Asks for sign · objective ≤ cap. An infinite cap asks for nothing. */
void ps_model_nlp_set_cap(PsModelNlp *nlp, int objective, double cap);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsModelNlp, ps_model_nlp_free)
