#include "problem.h"

#include "numeric/vector.h"

#include <string.h>

typedef struct {
    Problem problem;
    const PsModel *model;
    PsEvaluator *evaluator;
    PsSide *sides; /* one for each of the problem's functions */
    int side_count;
    double *start;
    double *u; /* the point last evaluated */
    double *x;
    double *model_values;
    double *values;
} ModelProblem;

static double width(const PsModel *model, int variable)
{
    return model->upper[variable] - model->lower[variable];
}

/* A peer that asks for one function at a time pays for one evaluation. */
static const double *evaluate(Problem *problem, const double *u)
{
    ModelProblem *self = (ModelProblem *)problem;
    if (memcmp(u, self->u, problem->variables * sizeof *u) == 0)
        return self->values;
    ps_copy(problem->variables, u, self->u);
    for (int i = 0; i < problem->variables; i++)
        self->x[i] = self->model->lower[i] + u[i] * width(self->model, i);
    ps_evaluator_values(self->evaluator, self->x, self->model_values);
    for (int i = 0; i < self->side_count; i++)
        self->values[i] = ps_side_value(&self->sides[i], self->model_values);
    return self->values;
}

static void gradient(Problem *problem, int function, double *slopes)
{
    ModelProblem *self = (ModelProblem *)problem;
    ps_evaluator_gradient(self->evaluator, self->sides[function].function, slopes);
    for (int i = 0; i < problem->variables; i++)
        slopes[i] *= self->sides[function].sign * width(self->model, i);
}

static double violation(Problem *problem)
{
    const ModelProblem *self = (ModelProblem *)problem;
    double sum = ps_all_finite(self->side_count, self->values) ? 0 : 1;
    for (int i = problem->objectives; i < self->side_count; i++) {
        bool equality = i >= self->side_count - problem->equalities;
        double excess = equality ? fabs(self->values[i]) : self->values[i];
        sum += fmax(excess - PS_FEASIBILITY_TOLERANCE, 0);
    }
    return sum;
}

static void list_sides(ModelProblem *self)
{
    const PsModel *model = self->model;
    GArray *sides = g_array_new(FALSE, FALSE, sizeof(PsSide));
    for (int j = 0; j < model->objective_count; j++) {
        PsSide side = {.function = j, .sign = model->objectives[j].sign};
        g_array_append_val(sides, side);
    }
    g_array_append_vals(sides, model->inequalities, model->inequality_count);
    g_array_append_vals(sides, model->equalities, model->equality_count);
    self->side_count = (int)sides->len;
    self->sides = (PsSide *)g_array_free(sides, FALSE);
}

Problem *problem_new(const PsModel *model)
{
    int n = model->variable_count;
    if (!ps_all_finite(n, model->lower) || !ps_all_finite(n, model->upper))
        return NULL;
    ModelProblem *self = g_new0(ModelProblem, 1);
    self->model = model;
    self->evaluator = ps_evaluator_new(model->tape);
    list_sides(self);
    self->start = g_new(double, n);
    self->u = g_new(double, n);
    self->x = g_new(double, n);
    self->model_values = g_new(double, model->function_count);
    self->values = g_new(double, self->side_count);
    for (int i = 0; i < n; i++) {
        bool given = model->variables[i].has_start && width(model, i) > 0;
        self->start[i] = given ? (model->start[i] - model->lower[i]) / width(model, i) : 0.5;
        self->u[i] = NAN;
    }
    self->problem = (Problem){
        .variables = n,
        .objectives = model->objective_count,
        .inequalities = model->inequality_count,
        .equalities = model->equality_count,
        .start = self->start,
        .evaluate = evaluate,
        .gradient = gradient,
        .violation = violation,
    };
    return &self->problem;
}

void problem_free(Problem *problem)
{
    ModelProblem *self = (ModelProblem *)problem;
    ps_evaluator_free(self->evaluator);
    g_free(self->sides);
    g_free(self->start);
    g_free(self->u);
    g_free(self->x);
    g_free(self->model_values);
    g_free(self->values);
    g_free(self);
}
