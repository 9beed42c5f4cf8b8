#include "numeric/model-nlp.h"

#include "numeric/vector.h"

struct PsModelNlp {
    PsNlp problem;
    const PsModel *model;
    PsEvaluator *evaluator;
    double *weights; /* of the objectives, with their signs */
    double *row_lower;
    double *row_upper;
    double *hessian_weights;
};

static bool model_values(void *data, const double *x, double *values)
{
    PsModelNlp *nlp = data;
    bool defined = ps_evaluator_values(nlp->evaluator, x, values + 1);
    values[0] = ps_dot(nlp->model->objective_count, nlp->weights, values + 1);
    return defined;
}

static void model_jacobian(void *data, double *jacobian)
{
    PsModelNlp *nlp = data;
    int n = nlp->model->variable_count;
    ps_evaluator_jacobian(nlp->evaluator, jacobian + n);
    ps_fill(n, 0, jacobian);
    for (int k = 0; k < nlp->model->objective_count; k++)
        ps_axpy(n, nlp->weights[k], jacobian + (k + 1) * n, jacobian);
}

static void model_hessian(void *data, const double *weights, double *hessian)
{
    PsModelNlp *nlp = data;
    ps_copy(nlp->model->function_count, weights + 1, nlp->hessian_weights);
    ps_axpy(nlp->model->objective_count, weights[0], nlp->weights, nlp->hessian_weights);
    ps_evaluator_hessian(nlp->evaluator, nlp->hessian_weights, hessian);
}

PsModelNlp *ps_model_nlp_new(const PsModel *model, PsEvaluator *evaluator)
{
    PsModelNlp *nlp = g_new0(PsModelNlp, 1);
    nlp->model = model;
    nlp->evaluator = evaluator;
    nlp->weights = g_new0(double, model->objective_count);
    nlp->weights[0] = model->objectives[0].sign;
    nlp->hessian_weights = g_new(double, model->function_count);
    nlp->row_lower = g_new(double, model->function_count);
    nlp->row_upper = g_new(double, model->function_count);
    for (int k = 0; k < model->objective_count; k++)
        ps_model_nlp_set_cap(nlp, k, INFINITY);
    for (int i = 0; i < model->constraint_count; i++) {
        nlp->row_lower[model->objective_count + i] = model->constraints[i].lower;
        nlp->row_upper[model->objective_count + i] = model->constraints[i].upper;
    }
    nlp->problem = (PsNlp){
        .variable_count = model->variable_count,
        .row_count = model->function_count,
        .lower = model->lower,
        .upper = model->upper,
        .row_lower = nlp->row_lower,
        .row_upper = nlp->row_upper,
        .values = model_values,
        .jacobian = model_jacobian,
        .hessian = model_hessian,
        .data = nlp,
    };
    return nlp;
}

void ps_model_nlp_free(PsModelNlp *nlp)
{
    g_free(nlp->weights);
    g_free(nlp->hessian_weights);
    g_free(nlp->row_lower);
    g_free(nlp->row_upper);
    g_free(nlp);
}

const PsNlp *ps_model_nlp_problem(const PsModelNlp *nlp)
{
    return &nlp->problem;
}

void ps_model_nlp_set_weights(PsModelNlp *nlp, const double *weights)
{
    for (int k = 0; k < nlp->model->objective_count; k++)
        nlp->weights[k] = weights[k] * nlp->model->objectives[k].sign;
}

void ps_model_nlp_set_cap(PsModelNlp *nlp, int objective, double cap)
{
    bool minimised = nlp->model->objectives[objective].sign > 0;
    nlp->row_lower[objective] = minimised ? -INFINITY : -cap;
    nlp->row_upper[objective] = minimised ? cap : INFINITY;
}
