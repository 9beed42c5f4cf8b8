#include "methods/auto/conflict.h"

#include "model/interval.h"
#include "numeric/lp.h"
#include "numeric/vector.h"

#include <glib/gi18n-lib.h>

/* What one attempt at a proof may spend, in operands read; and the cuts that it may make. */
#define PROOF_WORK 2e6
#define CUT_ROUNDS 30
/* A tangent steeper than this may stand for an infinite slope, and is then no true bound. */
#define STEEPEST_CUT 1e7
/* Finding a smallest conflict takes a proof for each constraint. */
#define MOST_SIFTED 200
#define MOST_NAMED 8

typedef struct {
    PsContext *context;
    const double *closest;
    PsInterval *allowed; /* for each function; everything for one that is set aside */
    double *values;
    double *gradient;
} Prover;

static const PsInterval anything = {-INFINITY, INFINITY};

/* Widened by the tolerance, so that a proof also rules out the points that a result would allow. */
static PsInterval *allowed_values(const PsModel *model)
{
    PsInterval *allowed = g_new0(PsInterval, model->function_count);
    for (int j = 0; j < model->objective_count; j++)
        allowed[j] = anything;
    for (int i = 0; i < model->constraint_count; i++)
        allowed[model->objective_count + i] =
            (PsInterval){model->constraints[i].lower - PS_FEASIBILITY_TOLERANCE,
                         model->constraints[i].upper + PS_FEASIBILITY_TOLERANCE};
    return allowed;
}

void ps_feasible_box(PsContext *context, double *lower, double *upper)
{
    const PsModel *model = context->model;
    g_autofree PsInterval *allowed = allowed_values(model);
    ps_copy(model->variable_count, model->lower, lower);
    ps_copy(model->variable_count, model->upper, upper);
    if (ps_evaluator_tighten(context->evaluator, allowed, lower, upper))
        return;
    ps_copy(model->variable_count, model->lower, lower);
    ps_copy(model->variable_count, model->upper, upper);
}

static double split_point(double lower, double upper)
{
    if (isfinite(lower) && isfinite(upper))
        return lower / 2 + upper / 2;
    if (isfinite(lower))
        return lower + ps_max(1, fabs(lower));
    return isfinite(upper) ? upper - ps_max(1, fabs(upper)) : 0;
}

/* Branch and prune, depth first, splitting each variable in turn. */
static bool intervals_prove(const Prover *prover)
{
    const PsModel *model = prover->context->model;
    int n = model->variable_count;
    g_autoptr(GArray) stack = g_array_new(false, false, sizeof(double));
    g_autofree double *box = g_new(double, 2 * n);
    g_array_append_vals(stack, model->lower, n);
    g_array_append_vals(stack, model->upper, n);
    int boxes = 1 + (int)(PROOF_WORK / (20.0 * (ps_tape_length(model->tape) + n)));
    for (int tried = 0; tried < boxes && stack->len > 0; tried++) {
        ps_copy(2 * n, &g_array_index(stack, double, stack->len - 2 * n), box);
        g_array_set_size(stack, stack->len - 2 * n);
        if (!ps_evaluator_tighten(prover->context->evaluator, prover->allowed, box, box + n))
            continue;
        if (ps_stop_due(prover->context->stop))
            return false;
        int i = tried % n;
        double middle = split_point(box[i], box[n + i]);
        g_array_append_vals(stack, box, 2 * n);
        g_array_index(stack, double, stack->len - 2 * n + i) = middle;
        box[n + i] = middle;
        g_array_append_vals(stack, box, 2 * n);
    }
    return stack->len == 0;
}

/* Adds the tangent at x of each convex side that x breaks, and gives their number. */
static int add_cuts(const Prover *prover, PsLp *lp, const double *x)
{
    const PsModel *model = prover->context->model;
    int n = model->variable_count;
    int before = ps_lp_row_count(lp);
    ps_evaluator_values(prover->context->evaluator, x, prover->values);
    for (int i = 0; i < model->constraint_count; i++) {
        int function = model->objective_count + i;
        PsNature nature = model->constraints[i].nature;
        PsInterval allowed = prover->allowed[function];
        double value = prover->values[function];
        bool above = value > allowed.high && nature.convex == PS_VERDICT_PROVED;
        bool below = value < allowed.low && nature.concave == PS_VERDICT_PROVED;
        if (!above && !below)
            continue;
        ps_evaluator_gradient(prover->context->evaluator, function, prover->gradient);
        double shift = ps_dot(n, prover->gradient, x) - value;
        if (ps_norm_max(n, prover->gradient) < STEEPEST_CUT)
            ps_lp_add_row(lp, prover->gradient, below ? allowed.low + shift : -INFINITY,
                          above ? allowed.high + shift : INFINITY);
    }
    return ps_lp_row_count(lp) - before;
}

/* Convex constraints lie within their tangents, so if those leave nothing, nor do they. */
static bool cuts_prove(const Prover *prover)
{
    const PsModel *model = prover->context->model;
    g_autoptr(PsLp) lp = ps_lp_new(model->variable_count);
    ps_lp_set_bounds(lp, model->lower, model->upper);
    const double *x = prover->closest;
    for (int round = 0; round < CUT_ROUNDS && add_cuts(prover, lp, x) > 0; round++) {
        const PsLpResult *outcome = ps_lp_solve(lp, prover->context->stop);
        if (outcome->status != PS_LP_OPTIMAL)
            return outcome->status == PS_LP_INFEASIBLE;
        x = outcome->x;
    }
    return false;
}

static bool proves(const Prover *prover)
{
    return cuts_prove(prover) || intervals_prove(prover);
}

/* Sets aside each constraint that the proof can do without. */
static void sift(Prover *prover)
{
    const PsModel *model = prover->context->model;
    for (int function = model->function_count - 1; function >= model->objective_count; function--) {
        PsInterval kept = prover->allowed[function];
        prover->allowed[function] = anything;
        if (ps_stop_due(prover->context->stop) || !proves(prover))
            prover->allowed[function] = kept;
    }
}

/* Sets aside the constraints that the closest point meets. */
static void keep_broken(Prover *prover)
{
    const PsModel *model = prover->context->model;
    ps_evaluator_values(prover->context->evaluator, prover->closest, prover->values);
    for (int function = model->objective_count; function < model->function_count; function++) {
        PsInterval *allowed = &prover->allowed[function];
        if (prover->values[function] >= allowed->low && prover->values[function] <= allowed->high)
            *allowed = anything;
    }
}

static void add_name(GPtrArray *names, const char *name)
{
    if (name != NULL && !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, (char *)name);
}

/* A constraint that became a bound takes part if it stops the closest point from mending one. */
static void add_bound_names(const Prover *prover, int function, GPtrArray *names)
{
    const PsModel *model = prover->context->model;
    if (!isfinite(prover->values[function]))
        return;
    ps_evaluator_gradient(prover->context->evaluator, function, prover->gradient);
    for (int i = 0; i < model->variable_count; i++) {
        if (prover->gradient[i] != 0 && prover->closest[i] == model->lower[i])
            add_name(names, model->variables[i].lower_name);
        if (prover->gradient[i] != 0 && prover->closest[i] == model->upper[i])
            add_name(names, model->variables[i].upper_name);
    }
}

/* The names of the constraints not set aside, for the caller to free; empty if there are none. */
static char *list_names(const Prover *prover)
{
    const PsModel *model = prover->context->model;
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    ps_evaluator_values(prover->context->evaluator, prover->closest, prover->values);
    for (int function = model->objective_count; function < model->function_count; function++) {
        PsInterval allowed = prover->allowed[function];
        if (names->len > MOST_NAMED || (isinf(allowed.low) && isinf(allowed.high)))
            continue;
        add_name(names, ps_model_function_name(model, function));
        add_bound_names(prover, function, names);
    }
    GString *list = g_string_new(NULL);
    for (guint k = 0; k < names->len && k <= MOST_NAMED; k++)
        g_string_append_printf(list, "%s%s", k > 0 ? ", " : "",
                               k < MOST_NAMED ? (const char *)names->pdata[k] : "…");
    return g_string_free(list, false);
}

static void say_undefined(const Prover *prover, PsResult *result)
{
    const PsModel *model = prover->context->model;
    for (int function = 0; function < model->function_count; function++) {
        if (isfinite(prover->values[function]))
            continue;
        ps_result_say(result, _("The model is undefined wherever it was tried: look at %s."),
                      ps_model_function_name(model, function));
        return;
    }
}

void ps_conflict_explain(PsContext *context, const double *closest, PsResult *result)
{
    const PsModel *model = context->model;
    g_autofree PsInterval *allowed = allowed_values(model);
    g_autofree double *values = g_new0(double, model->function_count);
    g_autofree double *gradient = g_new(double, model->variable_count);
    Prover prover = {context, closest, allowed, values, gradient};

    bool proved = proves(&prover);
    bool sifted = proved && model->constraint_count <= MOST_SIFTED;
    if (sifted)
        sift(&prover);
    else
        keep_broken(&prover);
    result->status = proved ? PS_STATUS_INFEASIBLE : PS_STATUS_NO_FEASIBLE_POINT;

    g_autofree char *names = list_names(&prover);
    if (*names == '\0')
        say_undefined(&prover, result);
    else if (sifted)
        ps_result_say(result, _("Within the bounds, no point meets these together: %s."), names);
    else
        ps_result_say(result, _("These conflict at the least infeasible point found: %s."), names);
}
